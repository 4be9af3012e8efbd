/**
 * What a real kernel gets from the hardware: memory, time and randomness. Here each is bounded and
 * repeatable.
 */
@NullMarked
package dev.inodium.kernel.machine;

import org.jspecify.annotations.NullMarked;
