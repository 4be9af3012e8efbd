/**
 * Immutable pictures of a kernel's tables, for the shell and for explanations. Taking one changes
 * nothing, not even an access time.
 */
@NullMarked
package dev.inodium.kernel.tools.tables;

import org.jspecify.annotations.NullMarked;
