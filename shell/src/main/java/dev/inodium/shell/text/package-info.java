/** Text coming in and going out, for the shell and for the other commands. */
@NullMarked
package dev.inodium.shell.text;

import org.jspecify.annotations.NullMarked;
