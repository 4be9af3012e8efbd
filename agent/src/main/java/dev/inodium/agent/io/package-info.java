/**
 * Hooks for {@code java.io}. They stand in for its native methods, and make the same system calls,
 * so all that the JDK does in Java stays the JDK's.
 */
@NullMarked
package dev.inodium.agent.io;

import org.jspecify.annotations.NullMarked;
