package dev.inodium.kernel.internal;

/**
 * The superclass of {@code Kernel}. It holds the internals here, because a method of that class
 * which gave them out would be exported.
 */
public abstract class Facade {
  final Internals internals;

  protected Facade(Internals internals) {
    this.internals = internals;
  }
}
