/**
 * What a language runtime needs besides file calls: the mount table of {@code /proc}, and ways to
 * close a descriptor that other threads are using.
 */
@NullMarked
package dev.inodium.kernel.proc;

import org.jspecify.annotations.NullMarked;
