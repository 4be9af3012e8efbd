/**
 * What power loss can leave behind.
 *
 * <p>While a workload runs, each change to the tree is cut into {@link
 * dev.inodium.kernel.tools.crash.Effect}s, the units that reach a disk whole or not at all. A model
 * of a disk says two things about them: which earlier effects each one requires, and which a sync
 * makes durable. A crash state is then any set of effects that has all the durable ones, and with
 * each effect those that it requires.
 */
@NullMarked
package dev.inodium.kernel.tools.crash;

import org.jspecify.annotations.NullMarked;
