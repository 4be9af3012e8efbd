/** Inodium beside its peers, and alone at scale. {@code bin/benchmarks} runs them. */
@NullMarked
package dev.inodium.benchmarks;

import org.jspecify.annotations.NullMarked;
