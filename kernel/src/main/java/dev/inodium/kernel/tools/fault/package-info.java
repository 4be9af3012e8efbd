/** Makes calls go wrong by rule. {@link dev.inodium.kernel.Faults} is the way in. */
@NullMarked
package dev.inodium.kernel.tools.fault;

import org.jspecify.annotations.NullMarked;
