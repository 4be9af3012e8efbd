package dev.inodium.conformance.laws;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.Hosts;

/** The same laws on the real kernel, which is what shows that they are Linux's. */
class HostTest extends Laws {
  @Override
  public Backend backend() {
    return Hosts.get().requireCurrentKernel();
  }
}
