/**
 * The smallest script for each way in which a call can end. {@code ExampleSearch} finds them and
 * writes the table that {@code Examples} reads.
 */
@NullMarked
package dev.inodium.conformance.example;

import org.jspecify.annotations.NullMarked;
