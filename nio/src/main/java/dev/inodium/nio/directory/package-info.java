/** Directory streams, which are all secure: they act on names relative to the open directory. */
@NullMarked
package dev.inodium.nio.directory;

import org.jspecify.annotations.NullMarked;
