/**
 * The life of open descriptors: closing one while other threads use it, and closing all with their
 * file system. No monitor here is held across a call.
 */
@NullMarked
package dev.inodium.nio.descriptor;

import org.jspecify.annotations.NullMarked;
