/**
 * The watch service. The call that makes a change queues its event, so there is no thread and no
 * polling.
 */
@NullMarked
package dev.inodium.nio.watch;

import org.jspecify.annotations.NullMarked;
