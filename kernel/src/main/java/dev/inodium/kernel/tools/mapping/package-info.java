/** What the explorers make of stores to mapped files, which are no calls. */
@NullMarked
package dev.inodium.kernel.tools.mapping;

import org.jspecify.annotations.NullMarked;
