package dev.inodium.agent.jdk;

import static java.util.Objects.requireNonNull;

import dev.inodium.nio.path.Host;
import dev.inodium.vfs.PathName;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;

/** Makes a view hand out and accept the paths and principals of the default file system. */
public final class JvmAccounts implements Host {
  public static final JvmAccounts INSTANCE = new JvmAccounts();

  private static final String PRINCIPALS = "sun.nio.fs.UnixUserPrincipals";
  private static final Class<?> USER = Jdk.type(PRINCIPALS + "$User");
  private static final Class<?> GROUP = Jdk.type(PRINCIPALS + "$Group");
  private static final MethodHandle FROM_UID =
      Jdk.staticMethod(PRINCIPALS, "fromUid", USER, int.class);
  private static final MethodHandle FROM_GID =
      Jdk.staticMethod(PRINCIPALS, "fromGid", GROUP, int.class);
  private static final VarHandle ID = Jdk.field(USER, "id", int.class);
  private static final int UID = idOfJvm("geteuid");
  private static final int GID = idOfJvm("getegid");

  private JvmAccounts() {}

  private static int idOfJvm(String call) {
    return Jdk.call(
        () ->
            (int) (long) Jdk.staticMethod("jdk.internal.misc.VM", call, long.class).invokeExact());
  }

  public static int ownUid() {
    return UID;
  }

  public static int ownGid() {
    return GID;
  }

  @Override
  public Path path(PathName name) {
    return JdkPaths.path(JdkPaths.text(name.bytes()));
  }

  @Override
  public UserPrincipal user(int uid) {
    return Jdk.call(() -> (UserPrincipal) FROM_UID.invoke(uid));
  }

  @Override
  public GroupPrincipal group(int gid) {
    return Jdk.call(() -> (GroupPrincipal) FROM_GID.invoke(gid));
  }

  @Override
  public int uid(UserPrincipal owner) throws IOException {
    if (!USER.isInstance(requireNonNull(owner))) {
      throw new ProviderMismatchException();
    }
    if (GROUP.isInstance(owner)) {
      throw new IOException("'owner' parameter can't be a group");
    }
    return (int) ID.get(owner);
  }

  @Override
  public int gid(GroupPrincipal group) {
    if (!GROUP.isInstance(requireNonNull(group))) {
      throw new ProviderMismatchException();
    }
    return (int) ID.get(group);
  }
}
