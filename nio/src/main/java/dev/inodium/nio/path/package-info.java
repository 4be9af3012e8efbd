/** Paths: their algebra, which makes no call, and their real, URI and glob forms. */
@NullMarked
package dev.inodium.nio.path;

import org.jspecify.annotations.NullMarked;
