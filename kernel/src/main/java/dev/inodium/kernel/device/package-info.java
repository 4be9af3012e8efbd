/** The state behind character devices. */
@NullMarked
package dev.inodium.kernel.device;

import org.jspecify.annotations.NullMarked;
