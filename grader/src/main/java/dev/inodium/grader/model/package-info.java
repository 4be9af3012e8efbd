/**
 * Turns a student's Java classes, or any {@code java.nio.file} provider, into a backend. This runs
 * in the child JVM only.
 */
@NullMarked
package dev.inodium.grader.model;

import org.jspecify.annotations.NullMarked;
