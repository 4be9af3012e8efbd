package dev.inodium.vfs.script;

import dev.inodium.vfs.Access;
import dev.inodium.vfs.AtFlags;
import dev.inodium.vfs.FallocateFlags;
import dev.inodium.vfs.FlockFlags;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.MountFlags;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.RenameFlags;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.constant.Constants;
import java.util.LinkedHashMap;
import java.util.Map;

/** The flags whose names scripts may use. */
public final class ScriptFlags {
  private ScriptFlags() {}

  /** Their values by name. */
  public static Map<String, Integer> byName() {
    Map<String, Integer> all = new LinkedHashMap<>();
    all.putAll(Constants.of(OpenFlags.class, OpenFlags::bits));
    all.putAll(Constants.of(AtFlags.class, AtFlags::bits));
    all.putAll(Constants.of(RenameFlags.class, RenameFlags::bits));
    all.putAll(Constants.of(Access.class, Access::bits));
    all.putAll(Constants.of(XattrFlags.class, XattrFlags::bits));
    all.putAll(Constants.of(FallocateFlags.class, FallocateFlags::bits));
    all.putAll(Constants.of(FlockFlags.class, FlockFlags::bits));
    all.putAll(Constants.of(MountFlags.class, MountFlags::bits));
    all.putAll(Constants.of(Mode.class, Mode::bits));
    return all;
  }
}
