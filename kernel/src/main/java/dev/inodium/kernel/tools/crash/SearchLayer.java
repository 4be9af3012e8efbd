package dev.inodium.kernel.tools.crash;

/** The kinds of crash state, likeliest to show a bug first. */
public enum SearchLayer {
  NOTHING_LOST,
  ONE_CALL_LOST,
  ALL_LOST_OR_TORN,
  THE_REST
}
