/** Takes submissions as they arrive, in folders and archives, and finds the model in each. */
@NullMarked
package dev.inodium.grader.intake;

import org.jspecify.annotations.NullMarked;
