/**
 * The line protocol: one call on a line, and its result on the next, in script notation or in JSON.
 */
@NullMarked
package dev.inodium.cli.protocol;

import org.jspecify.annotations.NullMarked;
