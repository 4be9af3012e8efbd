package dev.inodium.kernel.call;

import static dev.inodium.vfs.Errno.EINVAL;

import dev.inodium.kernel.access.Credentials;
import dev.inodium.kernel.access.Permissions;
import dev.inodium.kernel.process.Task;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Ids;
import java.util.List;

/**
 * The calls that change who a process is. Users and groups follow the same rules. See
 * credentials(7).
 */
public final class SettingIds {
  private static final int MOST_GROUPS = 65536;

  private SettingIds() {}

  public static void setuid(Task task, int uid) throws ErrnoException {
    Credentials who = task.credentials();
    task.setCredentials(who.with(afterSet(who, who.user(), uid), who.group()));
  }

  public static void setgid(Task task, int gid) throws ErrnoException {
    Credentials who = task.credentials();
    task.setCredentials(who.with(who.user(), afterSet(who, who.group(), gid)));
  }

  public static void setresuid(Task task, Ids wanted) throws ErrnoException {
    Credentials who = task.credentials();
    Ids user = afterSetEach(who, who.user(), wanted);
    if (!user.equals(who.user())) {
      task.setCredentials(who.with(user, who.group()));
    }
  }

  public static void setresgid(Task task, Ids wanted) throws ErrnoException {
    Credentials who = task.credentials();
    Ids group = afterSetEach(who, who.group(), wanted);
    if (!group.equals(who.group())) {
      task.setCredentials(who.with(who.user(), group));
    }
  }

  /** See setgroups(2). */
  public static void setgroups(Task task, List<Integer> groups) throws ErrnoException {
    Credentials who = task.credentials();
    Permissions.requirePrivilege(who, "set its groups");
    if (groups.size() > MOST_GROUPS || groups.contains(Ids.UNCHANGED)) {
      throw EINVAL.because("there are at most " + MOST_GROUPS + " groups, and -1 is none");
    }
    task.setCredentials(
        new Credentials(
            who.user(), who.group(), groups.stream().sorted(Integer::compareUnsigned).toList()));
  }

  /** Root sets all three, and so gives up its privilege for good. See setuid(2). */
  private static Ids afterSet(Credentials who, Ids old, int id) throws ErrnoException {
    if (id == Ids.UNCHANGED) {
      throw EINVAL.because("-1 is not an id");
    }
    if (id != old.real() && id != old.saved()) {
      Permissions.requirePrivilege(who, "take an id other than its real or saved one");
    }
    return who.isPrivileged() ? new Ids(id, id, id) : new Ids(old.real(), id, old.saved());
  }

  /** See setresuid(2). */
  private static Ids afterSetEach(Credentials who, Ids old, Ids wanted) throws ErrnoException {
    return new Ids(
        chosen(who, old, wanted.real(), old.real()),
        chosen(who, old, wanted.effective(), old.effective()),
        chosen(who, old, wanted.saved(), old.saved()));
  }

  private static int chosen(Credentials who, Ids old, int wanted, int present)
      throws ErrnoException {
    if (wanted == Ids.UNCHANGED) {
      return present;
    }
    if (wanted != old.real() && wanted != old.effective() && wanted != old.saved()) {
      Permissions.requirePrivilege(who, "take an id that it does not have");
    }
    return wanted;
  }
}
