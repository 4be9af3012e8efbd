/** Path resolution: from a path and a process to an entry. See path_resolution(7). */
@NullMarked
package dev.inodium.kernel.path;

import org.jspecify.annotations.NullMarked;
