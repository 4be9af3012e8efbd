/**
 * What a language runtime needs besides file calls: the mount table of {@code /proc}, and signals
 * to its own threads.
 */
@NullMarked
package dev.inodium.kernel.proc;

import org.jspecify.annotations.NullMarked;
