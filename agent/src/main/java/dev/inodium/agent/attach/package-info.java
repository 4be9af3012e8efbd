/** Gets the JVM's {@link java.lang.instrument.Instrumentation}, by attaching if need be. */
@NullMarked
package dev.inodium.agent.attach;

import org.jspecify.annotations.NullMarked;
