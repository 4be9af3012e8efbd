/**
 * The limits, flag names and hints of the script notation. They are not exported, so that they can
 * grow.
 */
@NullMarked
package dev.inodium.vfs.script;

import org.jspecify.annotations.NullMarked;
