/**
 * Calls that wait. Such a call leaves behind a {@link dev.inodium.kernel.wait.Wait}, and whichever
 * later call makes it possible also finishes it, in order of arrival. So the outcome never depends
 * on which thread runs first, and a script needs no threads at all. As in the textbook's sleep and
 * wakeup, a wait names a {@link dev.inodium.kernel.wait.Channel}, and code that changes a pipe, a
 * lock or the terminal wakes it.
 */
@NullMarked
package dev.inodium.kernel.wait;

import org.jspecify.annotations.NullMarked;
