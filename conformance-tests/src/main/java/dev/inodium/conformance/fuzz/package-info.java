/**
 * Generates scripts that mostly make sense, runs them on two backends, and shrinks any on which the
 * two disagree.
 */
@NullMarked
package dev.inodium.conformance.fuzz;

import org.jspecify.annotations.NullMarked;
