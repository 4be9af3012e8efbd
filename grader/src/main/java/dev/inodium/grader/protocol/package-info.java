/**
 * The line protocol: one call on a line, and its result on the next, in script notation or in JSON.
 */
@NullMarked
package dev.inodium.grader.protocol;

import org.jspecify.annotations.NullMarked;
