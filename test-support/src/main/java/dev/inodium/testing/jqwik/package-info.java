/** Makes jqwik skip a property whose needs are not met, as Jupiter does by itself. */
@NullMarked
package dev.inodium.testing.jqwik;

import org.jspecify.annotations.NullMarked;
