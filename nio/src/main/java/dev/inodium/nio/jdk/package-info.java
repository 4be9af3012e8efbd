/**
 * How the JDK treats system calls: which it repeats, what it throws for an errno, and where its
 * versions differ.
 */
@NullMarked
package dev.inodium.nio.jdk;

import org.jspecify.annotations.NullMarked;
