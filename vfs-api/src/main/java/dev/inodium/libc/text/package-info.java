/** Text as C has it. Not exported. */
@NullMarked
package dev.inodium.libc.text;

import org.jspecify.annotations.NullMarked;
