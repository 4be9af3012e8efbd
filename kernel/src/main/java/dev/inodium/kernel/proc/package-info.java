/**
 * What a language runtime needs besides file calls: the mount table of {@code /proc}, and a way to
 * end its threads' waits.
 */
@NullMarked
package dev.inodium.kernel.proc;

import org.jspecify.annotations.NullMarked;
