/** Runs a submission in namespaces of its own. The host backend's workers make the system calls. */
@NullMarked
package dev.inodium.grader.sandbox;

import org.jspecify.annotations.NullMarked;
