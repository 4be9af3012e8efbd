/**
 * The lowest of the three layers: inodes, the entries that name them, and the file systems that
 * hold them.
 *
 * <p>An inode's life. It is born with one entry, or with none under O_TMPFILE. Its link count is
 * the number of its entries, and for a directory also of the {@code .} and {@code ..} that lead to
 * it. An open description, a working directory and a root directory each <em>hold</em> the entry
 * through which they found it. Removing an entry only takes it out of its directory: whoever holds
 * it goes on using the inode. The inode dies, and its space comes back, when it has no link and no
 * removed entry of it is held.
 *
 * <p>Other packages can only read these classes. Every change goes through {@link
 * dev.inodium.kernel.inode.Tree}.
 */
@NullMarked
package dev.inodium.kernel.inode;

import org.jspecify.annotations.NullMarked;
