/**
 * The mounts of this JVM, and where a path leads: into one of them, or to the disk. Only the path
 * decides, never the thread. Paths here are text as {@link dev.inodium.agent.jdk.JdkPaths} defines
 * it.
 */
@NullMarked
package dev.inodium.agent.route;

import org.jspecify.annotations.NullMarked;
