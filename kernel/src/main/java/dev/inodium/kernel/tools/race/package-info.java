/** Runs the threads of several processes one at a time, switching at calls. */
@NullMarked
package dev.inodium.kernel.tools.race;

import org.jspecify.annotations.NullMarked;
