/** The kernel's check of itself. */
@NullMarked
package dev.inodium.kernel.check;

import org.jspecify.annotations.NullMarked;
