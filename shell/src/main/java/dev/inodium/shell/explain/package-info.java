/**
 * Turns a script into pictures of the kernel's tables. {@link
 * dev.inodium.shell.explain.Explanation} gives the frames, {@link
 * dev.inodium.shell.explain.FrameRenderer} draws one without any JavaScript, and {@link
 * dev.inodium.shell.explain.Page} makes the page that steps through all.
 */
@NullMarked
package dev.inodium.shell.explain;

import org.jspecify.annotations.NullMarked;
