/**
 * What a language runtime needs besides file calls: the mount table of {@code /proc}, and a way to
 * close a descriptor that other threads wait on.
 */
@NullMarked
package dev.inodium.kernel.tools.runtime;

import org.jspecify.annotations.NullMarked;
