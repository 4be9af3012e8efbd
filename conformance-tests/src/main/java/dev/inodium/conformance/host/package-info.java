/**
 * The system-call interface on the real kernel.
 *
 * <p>The JVM makes none of a script's calls itself. Each process of a script is a real process, an
 * <em>worker</em>: a program of a few instructions that makes whatever system call it finds in a
 * mailbox of shared memory. So pids, record locks, limits and exec are the real thing.
 *
 * <pre>
 * JVM
 *  `- first worker  dies when the JVM does
 *      `- supervisor    process 1 of a private pid namespace, with the machine's files detached
 *          |- observer      one for each system, in a mount namespace of its own: dump and tick
 *          `- process 1, 2, ...
 * </pre>
 */
@NullMarked
package dev.inodium.conformance.host;

import org.jspecify.annotations.NullMarked;
