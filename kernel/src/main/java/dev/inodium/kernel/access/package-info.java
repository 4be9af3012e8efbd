/** Who a process is, and every rule about what it may do to a file. */
@NullMarked
package dev.inodium.kernel.access;

import org.jspecify.annotations.NullMarked;
