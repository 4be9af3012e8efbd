/**
 * Values for jqwik properties: {@link dev.inodium.jqwik.FileTree}, {@link
 * dev.inodium.jqwik.CallSequence} and {@link dev.inodium.jqwik.Fault}. {@link
 * dev.inodium.jqwik.FreshFiles} gives each try a file system.
 */
@NullMarked
package dev.inodium.jqwik;

import org.jspecify.annotations.NullMarked;
