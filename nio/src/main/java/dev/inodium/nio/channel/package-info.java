/**
 * Open files: channels, streams, locks and mappings. The kernel makes each call atomic, so unlike
 * the JDK's channels these hold no lock around one.
 */
@NullMarked
package dev.inodium.nio.channel;

import org.jspecify.annotations.NullMarked;
