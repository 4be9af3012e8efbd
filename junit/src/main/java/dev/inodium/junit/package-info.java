/**
 * Fresh in-memory file systems for JUnit Jupiter tests. Start at {@link
 * dev.inodium.junit.InMemoryFiles}.
 */
@NullMarked
package dev.inodium.junit;

import org.jspecify.annotations.NullMarked;
