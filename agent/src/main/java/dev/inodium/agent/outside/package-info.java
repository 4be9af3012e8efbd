/** Hooks for what cannot see a mount: child processes, and the JVM's own native code. */
@NullMarked
package dev.inodium.agent.outside;

import org.jspecify.annotations.NullMarked;
