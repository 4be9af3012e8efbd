package dev.inodium.kernel.wait;

/**
 * What a call sleeps on.
 *
 * @param source the object that has to change, known by identity; see {@link Waits#wake}
 * @param need equal for calls that need the same of it, which therefore wait in one line
 */
public record Channel(Object source, Object need) {}
