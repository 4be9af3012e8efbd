/** What the kernel keeps for each process. */
@NullMarked
package dev.inodium.kernel.process;

import org.jspecify.annotations.NullMarked;
