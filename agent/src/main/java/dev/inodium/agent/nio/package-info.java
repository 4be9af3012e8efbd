/**
 * Hooks for {@code java.nio.file}. They hand a path in a mount to Inodium's provider, and deal with
 * what crosses the edge of a mount.
 */
@NullMarked
package dev.inodium.agent.nio;

import org.jspecify.annotations.NullMarked;
