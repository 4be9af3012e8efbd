/** The locks on one file. Who may take one, and waiting for one, are the business of the calls. */
@NullMarked
package dev.inodium.kernel.lock;

import org.jspecify.annotations.NullMarked;
