/**
 * Rewrites classes of the JDK so that they ask a hook first. It knows nothing of files. A hook is a
 * static method; see {@link dev.inodium.agent.weave.Hook}.
 */
@NullMarked
package dev.inodium.agent.weave;

import org.jspecify.annotations.NullMarked;
