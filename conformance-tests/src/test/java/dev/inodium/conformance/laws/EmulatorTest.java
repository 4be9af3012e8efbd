package dev.inodium.conformance.laws;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.Hosts;

/** The laws on the emulator, and the emulator against the real kernel. */
class EmulatorTest extends Conformance {
  @Override
  public Backend backend() {
    return Backend.emulator();
  }

  @Override
  protected Backend reference() {
    return Hosts.get().requireCurrentKernel();
  }
}
