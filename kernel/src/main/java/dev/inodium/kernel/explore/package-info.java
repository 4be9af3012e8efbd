/**
 * Runs code under every fault, every crash and every race. Begin with a {@link
 * dev.inodium.kernel.explore.Scenario}. Each explorer throws an {@link AssertionError} that
 * explains the first failure, and otherwise says how much it covered.
 */
@NullMarked
package dev.inodium.kernel.explore;

import org.jspecify.annotations.NullMarked;
