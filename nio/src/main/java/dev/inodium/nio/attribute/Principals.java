package dev.inodium.nio.attribute;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.util.Objects.requireNonNull;

import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.Accounts;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.UnixProcess;
import java.io.IOException;
import java.nio.file.ProviderMismatchException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Users and groups by name, from the tree's {@code /etc/passwd} and {@code /etc/group}, or without
 * them root, user and nobody. A number is a name for itself.
 */
public final class Principals extends UserPrincipalLookupService implements Accounts {
  private static final PathName PASSWD = PathName.of("/etc/passwd");
  private static final PathName GROUP = PathName.of("/etc/group");
  private static final List<Account> USERS =
      List.of(new Account("root", 0), new Account("user", 1000), new Account("nobody", 65534));
  private static final List<Account> GROUPS =
      List.of(new Account("root", 0), new Account("user", 1000), new Account("nogroup", 65534));
  private static final Pattern LINE =
      Pattern.compile("^\\x{feff}?([^:#\\n]+):[^:\\n]*:(\\d{1,10})(?::|$)", Pattern.MULTILINE);

  private record Account(String name, int id) {}

  private static class User implements UserPrincipal {
    final int id;
    private final String name;

    User(int id, String name) {
      this.id = id;
      this.name = name;
    }

    @Override
    public String getName() {
      return name;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof User that
          && id == that.id
          && this instanceof Group == that instanceof Group;
    }

    @Override
    public int hashCode() {
      return id;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static final class Group extends User implements GroupPrincipal {
    Group(int id, String name) {
      super(id, name);
    }
  }

  private final UnixProcess process;

  public Principals(UnixProcess process) {
    this.process = process;
  }

  @Override
  public int uid(UserPrincipal owner) throws IOException {
    if (!(requireNonNull(owner) instanceof User user)) {
      throw new ProviderMismatchException();
    }
    if (user instanceof Group) {
      throw new IOException("'owner' parameter can't be a group");
    }
    return user.id;
  }

  @Override
  public int gid(GroupPrincipal group) {
    if (requireNonNull(group) instanceof Group ours) {
      return ours.id;
    }
    throw new ProviderMismatchException();
  }

  @Override
  public UserPrincipal user(int uid) {
    return new User(uid, nameOf(uid, read(PASSWD, USERS)));
  }

  @Override
  public GroupPrincipal group(int gid) {
    return new Group(gid, nameOf(gid, read(GROUP, GROUPS)));
  }

  @Override
  public UserPrincipal lookupPrincipalByName(String name) throws IOException {
    return new User(idOf(name, read(PASSWD, USERS)), name);
  }

  @Override
  public GroupPrincipal lookupPrincipalByGroupName(String name) throws IOException {
    return new Group(idOf(name, read(GROUP, GROUPS)), name);
  }

  private static String nameOf(int id, List<Account> accounts) {
    return accounts.stream()
        .filter(account -> account.id == id)
        .map(Account::name)
        .findFirst()
        .orElseGet(() -> Integer.toString(id));
  }

  private static int idOf(String name, List<Account> accounts) throws IOException {
    for (Account account : accounts) {
      if (name.equals(account.name)) {
        return account.id;
      }
    }
    try {
      return Integer.parseInt(requireNonNull(name));
    } catch (NumberFormatException e) {
      throw new UserPrincipalNotFoundException(name);
    }
  }

  private List<Account> read(PathName file, List<Account> otherwise) {
    if (!process.exists(file)) {
      return otherwise;
    }
    try {
      int fd = Restart.get(() -> process.open(file, O_RDONLY, Mode.of(0)));
      try {
        String text = Restart.get(() -> process.read(fd, FileCalls.MAX_READ)).text();
        return LINE.matcher(text)
            .results()
            .map(line -> new Account(line.group(1), (int) Long.parseLong(line.group(2))))
            .toList();
      } finally {
        process.close(fd);
      }
    } catch (ErrnoException unreadable) {
      return List.of();
    }
  }
}
