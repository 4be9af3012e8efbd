/**
 * Puts a directory of the JVM's default file system in memory, for code that uses {@link
 * java.io.File}, {@link java.nio.file.Path#of} or paths as strings. Start at {@link
 * dev.inodium.agent.Mount}.
 */
@NullMarked
package dev.inodium.agent;

import org.jspecify.annotations.NullMarked;
