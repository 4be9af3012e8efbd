/**
 * Properties that hold on Linux, written once for every backend. Extend {@link
 * dev.inodium.conformance.laws.Conformance} to run them on a model of your own.
 */
@NullMarked
package dev.inodium.conformance.laws;

import org.jspecify.annotations.NullMarked;
