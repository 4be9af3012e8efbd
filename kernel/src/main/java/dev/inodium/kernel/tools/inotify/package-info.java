/** Reports of changes to directories, made from the tree's mutations. See inotify(7). */
@NullMarked
package dev.inodium.kernel.tools.inotify;

import org.jspecify.annotations.NullMarked;
