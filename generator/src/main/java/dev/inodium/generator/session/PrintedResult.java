package dev.inodium.generator.session;

import dev.inodium.vfs.Result;

/** The result of a step, and its text in script notation. */
public record PrintedResult(Result result, String text) {}
