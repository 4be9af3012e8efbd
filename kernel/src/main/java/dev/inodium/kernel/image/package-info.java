/**
 * File systems at rest: immutable, without processes, and cheap to turn into live ones. Snapshots
 * and crash states are made of these.
 */
@NullMarked
package dev.inodium.kernel.image;

import org.jspecify.annotations.NullMarked;
