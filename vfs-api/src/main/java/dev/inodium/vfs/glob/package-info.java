/** What the globs of the shell, of fault rules and of {@code java.nio.file} have in common. */
@NullMarked
package dev.inodium.vfs.glob;

import org.jspecify.annotations.NullMarked;
