/**
 * Grades a model of the file system: runs cases on it and on the emulator, and explains each way in
 * which they differ.
 */
@NullMarked
package dev.inodium.grader;

import org.jspecify.annotations.NullMarked;
