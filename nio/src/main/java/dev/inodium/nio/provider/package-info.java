/**
 * The provider that {@link java.util.ServiceLoader} finds, its file systems, and the operations on
 * whole files.
 */
@NullMarked
package dev.inodium.nio.provider;

import org.jspecify.annotations.NullMarked;
