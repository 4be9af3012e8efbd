/** Recognises a call again in another run of the same code, whatever the order of its threads. */
@NullMarked
package dev.inodium.kernel.tools.sweep;

import org.jspecify.annotations.NullMarked;
