package dev.inodium.kernel.access;

import dev.inodium.vfs.Ids;
import java.util.Collections;
import java.util.List;

/**
 * The ids of a process. See credentials(7). A change makes a new object, as in Linux, where linkat
 * asks whether a descriptor was opened under the very same one.
 */
public final class Credentials {
  private final Ids user;
  private final Ids group;
  private final List<Integer> groups;

  /** The supplementary groups must be sorted as unsigned numbers. */
  public Credentials(Ids user, Ids group, List<Integer> groups) {
    this.user = user;
    this.group = group;
    this.groups = groups;
  }

  public static Credentials root() {
    return new Credentials(new Ids(0, 0, 0), new Ids(0, 0, 0), List.of());
  }

  public Ids user() {
    return user;
  }

  public Ids group() {
    return group;
  }

  public List<Integer> groups() {
    return groups;
  }

  /** The effective user id, by which access is judged. */
  public int uid() {
    return user.effective();
  }

  /** The effective group id. */
  public int gid() {
    return group.effective();
  }

  /** Root has every capability, and nobody else has any. */
  public boolean isPrivileged() {
    return uid() == 0;
  }

  public boolean isInGroup(int gid) {
    return gid == gid() || Collections.binarySearch(groups, gid, Integer::compareUnsigned) >= 0;
  }

  public Credentials with(Ids newUser, Ids newGroup) {
    return new Credentials(newUser, newGroup, groups);
  }

  /** With the real ids in place of the effective ones, as access(2) judges. */
  public Credentials asReal() {
    return with(
        new Ids(user.real(), user.real(), user.saved()),
        new Ids(group.real(), group.real(), group.saved()));
  }

  /** For messages. */
  @Override
  public String toString() {
    return "user " + Integer.toUnsignedString(uid());
  }
}
