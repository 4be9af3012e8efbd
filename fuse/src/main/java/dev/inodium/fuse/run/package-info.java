/** Runs programs on a kernel: once, or under the explorers. */
@NullMarked
package dev.inodium.fuse.run;

import org.jspecify.annotations.NullMarked;
