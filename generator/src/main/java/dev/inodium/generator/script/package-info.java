/** Generates scripts that mostly make sense, and simpler ones from a given one. */
@NullMarked
package dev.inodium.generator.script;

import org.jspecify.annotations.NullMarked;
