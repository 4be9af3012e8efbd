/** The {@code inodium} command. Each subcommand is a class. */
@NullMarked
package dev.inodium.cli;

import org.jspecify.annotations.NullMarked;
