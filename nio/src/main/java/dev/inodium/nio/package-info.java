/**
 * In-memory file systems for {@code java.nio.file} that behave as the JDK does on Linux. Start at
 * {@link dev.inodium.nio.Inodium}.
 */
@NullMarked
package dev.inodium.nio;

import org.jspecify.annotations.NullMarked;
