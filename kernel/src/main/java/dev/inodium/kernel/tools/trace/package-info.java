/** Recording calls, and finding where in a user's code they were made. */
@NullMarked
package dev.inodium.kernel.tools.trace;

import org.jspecify.annotations.NullMarked;
