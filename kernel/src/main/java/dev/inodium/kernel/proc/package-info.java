/**
 * What a language runtime needs besides file calls: the mount table of {@code /proc}, ways to close
 * a descriptor that other threads are using, and the mappings that it imitates.
 */
@NullMarked
package dev.inodium.kernel.proc;

import org.jspecify.annotations.NullMarked;
