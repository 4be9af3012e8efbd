/**
 * Compares the emulator with a real file system past the first disagreement, and finds the cause of
 * each.
 */
@NullMarked
package dev.inodium.conformance.survey;

import org.jspecify.annotations.NullMarked;
