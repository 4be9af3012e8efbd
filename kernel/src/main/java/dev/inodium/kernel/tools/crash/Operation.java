package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Timespec;

/** A call that changed something, or a run of stores to a mapping. Its effects are consecutive. */
final class Operation {
  final int number;
  final CallSite site;

  /** The first point that comes after it. */
  final int point;

  /** The index of its first effect. */
  final int from;

  /** The index after its last effect. */
  int to;

  /** The file whose contents or attributes it changed. */
  String path = "";

  /** The time stamp that it left. */
  Timespec time = new Timespec(0, 0);

  /** The effects that are the sectors of a write. Those that extend the file follow. */
  int sectorsFrom;

  int sectorsTo;

  Operation(int number, CallSite site, int point, int from) {
    this.number = number;
    this.site = site;
    this.point = point;
    this.from = from;
    this.to = from;
  }

  int sectors() {
    return sectorsTo - sectorsFrom;
  }
}
