/** The names of Linux's constants, read from the flag types so that each is declared once. */
@NullMarked
package dev.inodium.vfs.constant;

import org.jspecify.annotations.NullMarked;
