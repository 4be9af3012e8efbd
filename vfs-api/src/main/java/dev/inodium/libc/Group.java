package dev.inodium.libc;

import java.util.List;

/** A line of {@code /etc/group}. See group(5). */
public record Group(String name, String password, int gid, List<String> members) {
  /** Copies the members. */
  public Group {
    members = List.copyOf(members);
  }
}
