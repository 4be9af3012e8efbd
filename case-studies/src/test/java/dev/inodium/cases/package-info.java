/**
 * Other people's libraries, unmodified, on a mount. Each is held to what its own documentation
 * promises, and {@code docs/case-studies.md} lists what was found.
 */
package dev.inodium.cases;
