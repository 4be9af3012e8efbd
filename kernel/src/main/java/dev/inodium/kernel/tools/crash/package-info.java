/**
 * What a crash can leave behind.
 *
 * <p>While a workload runs, the {@link dev.inodium.kernel.tools.crash.Recorder} cuts each change to
 * the tree into effects, the units that reach a disk whole or not at all. A {@link
 * dev.inodium.kernel.tools.crash.Disk} says two things about them: which earlier effects each one
 * requires, and which a sync makes durable. A crash state is then any set of effects that has all
 * the durable ones, and with each effect those that it requires.
 *
 * <p>A {@link dev.inodium.kernel.tools.crash.Cursor} holds the files of one state, and the {@link
 * dev.inodium.kernel.tools.crash.Search} moves it from each state to a near neighbour.
 *
 * <table>
 *   <caption>Which class is which</caption>
 *   <tr><th>in the recording<td>An {@code Operation} is a call. It has {@code Effect}s, each with the {@code Change} that it makes.
 *   <tr><th>what effects change<td>A {@code Node} is an inode's history, a {@code Slot} a name's, a {@code Page} a page's.
 *   <tr><th>time<td>A {@code Point} ends a stretch between syncs. A {@code Moment} is any time to crash at.
 *   <tr><th>one state<td>{@code Losses} says which effects it has, and {@code TreeState} which files follow.
 * </table>
 */
@NullMarked
package dev.inodium.kernel.tools.crash;

import org.jspecify.annotations.NullMarked;
