/** Cuts the power after a script. */
@NullMarked
package dev.inodium.conformance.crash;

import org.jspecify.annotations.NullMarked;
