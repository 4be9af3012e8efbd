/**
 * The basic, posix, owner, unix, dos and user views of a file, and the names of users and groups.
 */
@NullMarked
package dev.inodium.nio.attribute;

import org.jspecify.annotations.NullMarked;
