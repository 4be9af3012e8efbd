/**
 * What is built on the kernel and is no part of it: faults, crash states, races, traces, fsck and
 * pictures of the tables. The kernel proper imports none of it.
 */
@NullMarked
package dev.inodium.kernel.tools;

import org.jspecify.annotations.NullMarked;
