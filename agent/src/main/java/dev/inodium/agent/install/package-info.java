/** Says which methods of the JDK get which hooks, and installs them once. */
@NullMarked
package dev.inodium.agent.install;

import org.jspecify.annotations.NullMarked;
