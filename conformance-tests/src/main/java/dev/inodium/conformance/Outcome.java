package dev.inodium.conformance;

import dev.inodium.vfs.Result;

/** What a call gave: the result, and its text in script notation. */
public record Outcome(Result result, String text) {}
