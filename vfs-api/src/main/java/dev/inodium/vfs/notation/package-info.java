/**
 * Calls as data, and the notation in which scripts write them. {@link
 * dev.inodium.vfs.notation.Script} reads text into calls, {@link
 * dev.inodium.vfs.notation.ResultPrinter} writes results, and an {@link
 * dev.inodium.vfs.notation.Interceptor} sees every call that a program makes.
 */
@NullMarked
package dev.inodium.vfs.notation;

import org.jspecify.annotations.NullMarked;
