/**
 * The upper two of the three layers. A {@link dev.inodium.kernel.file.DescriptorTable} maps a
 * process's small numbers to open file descriptions. A {@link dev.inodium.kernel.file.Description}
 * has the offset and the status flags, and refers to an inode. Each open makes a description; dup
 * and fork only share one.
 */
@NullMarked
package dev.inodium.kernel.file;

import org.jspecify.annotations.NullMarked;
