/** The limits of the script notation. They are not exported, so that they can be raised. */
@NullMarked
package dev.inodium.vfs.limit;

import org.jspecify.annotations.NullMarked;
