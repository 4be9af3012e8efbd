/** The kernel's check of itself. */
@NullMarked
package dev.inodium.kernel.tools.fsck;

import org.jspecify.annotations.NullMarked;
