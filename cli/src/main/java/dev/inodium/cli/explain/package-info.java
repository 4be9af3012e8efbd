/**
 * Turns a script into pictures of the kernel's tables. {@link dev.inodium.cli.explain.Explanation}
 * gives the frames, {@link dev.inodium.cli.explain.Drawing} draws one without any JavaScript, and
 * {@link dev.inodium.cli.explain.Page} makes the page that steps through all.
 */
@NullMarked
package dev.inodium.cli.explain;

import org.jspecify.annotations.NullMarked;
