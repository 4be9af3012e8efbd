/** The private parts of the JDK that the agent uses: fields, paths as bytes, and principals. */
@NullMarked
package dev.inodium.agent.jdk;

import org.jspecify.annotations.NullMarked;
