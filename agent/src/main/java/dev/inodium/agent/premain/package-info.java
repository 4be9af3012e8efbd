/** The entry point for {@code -javaagent}. */
@NullMarked
package dev.inodium.agent.premain;

import org.jspecify.annotations.NullMarked;
