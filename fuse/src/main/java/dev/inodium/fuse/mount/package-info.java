/** Mounting and unmounting, and the namespaces in which programs run and are stopped. */
@NullMarked
package dev.inodium.fuse.mount;

import org.jspecify.annotations.NullMarked;
