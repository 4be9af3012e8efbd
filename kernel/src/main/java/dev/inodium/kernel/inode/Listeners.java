package dev.inodium.kernel.inode;

import java.util.Arrays;

/**
 * The listeners of one tree. An array, because there is usually none and a loop over none should
 * cost nothing.
 */
final class Listeners {
  MutationListener[] all = {};

  void add(MutationListener listener) {
    all = Arrays.copyOf(all, all.length + 1);
    all[all.length - 1] = listener;
  }

  void remove(MutationListener listener) {
    all =
        Arrays.stream(all)
            .filter(other -> !other.equals(listener))
            .toArray(MutationListener[]::new);
  }
}
