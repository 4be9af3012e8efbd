/**
 * The way into the kernel: the system-call table, the gate that makes each call atomic, and the
 * wiring of the parts.
 */
@NullMarked
package dev.inodium.kernel.gate;

import org.jspecify.annotations.NullMarked;
