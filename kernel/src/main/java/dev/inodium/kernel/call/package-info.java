/**
 * The system calls, grouped by topic. Each is a run of checks in the order in which Linux makes
 * them, followed by the change, so that a call that fails has changed nothing. They all run under
 * the kernel's lock.
 */
@NullMarked
package dev.inodium.kernel.call;

import org.jspecify.annotations.NullMarked;
