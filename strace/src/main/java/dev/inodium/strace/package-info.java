/**
 * Turns what strace writes into a script. A {@code LogReader} makes events of the lines, and a
 * {@code Replay} makes calls of the events and tries them on a kernel. Each try shows more of the
 * files that must have existed, so it is repeated until nothing new shows.
 */
@NullMarked
package dev.inodium.strace;

import org.jspecify.annotations.NullMarked;
