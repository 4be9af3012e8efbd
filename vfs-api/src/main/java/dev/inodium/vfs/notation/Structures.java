package dev.inodium.vfs.notation;

import static dev.inodium.vfs.Timespec.UTIME_NOW;
import static dev.inodium.vfs.Timespec.UTIME_OMIT;

import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.MountOptions;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.script.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The parameters that are lists or records. */
final class Structures {
  static final Parameter<LockRequest> LOCK =
      new Parameter<>("lock", LockRequest.class, Structures::readLock, Structures::printLock);
  static final Parameter<Times> TIMES =
      new Parameter<>("times", Times.class, Structures::readTimes, Structures::printTimes);
  static final Parameter<MountOptions> MOUNT_OPTIONS =
      new Parameter<>(
          "options",
          MountOptions.class,
          value ->
              readMount(
                  RecordReader.of(value, "size", "inodes", "links", "flags"), MountOptions.DEFAULT),
          options -> braces(mountFields(options, MountOptions.DEFAULT)));
  static final Parameter<SystemConfig> CONFIG =
      new Parameter<>(
          "options", SystemConfig.class, Structures::readConfig, Structures::printConfig);

  @SuppressWarnings("unchecked") // There is no class literal for List<Integer>.
  static final Parameter<List<Integer>> GROUPS =
      new Parameter<>(
          "groups",
          (Class<List<Integer>>) (Class<?>) List.class,
          Structures::readGroups,
          groups -> groups.stream().map(Scalars.ID::print).toList().toString());

  private Structures() {}

  /** The fields of one record, each of which may be left out. */
  private record RecordReader(int at, Map<String, Value> fields) {
    static RecordReader of(Value value, String... names) throws SyntaxError {
      List<String> known = List.of(names);
      if (!(value instanceof Value.Fields given)) {
        throw new SyntaxError(
            value.at(), "expected a record in braces, with the fields " + String.join(", ", known));
      }
      for (Map.Entry<String, Value> field : given.fields().entrySet()) {
        if (!known.contains(field.getKey())) {
          throw new SyntaxError(
              field.getValue().at(),
              "unknown field "
                  + Suggestions.shown(field.getKey())
                  + Suggestions.hint(
                      field.getKey(), known, "the fields are " + String.join(", ", known)));
        }
      }
      return new RecordReader(value.at(), given.fields());
    }

    Value get(String name, long omitted) {
      return fields.getOrDefault(name, new Value.Numeral(at, omitted));
    }

    int setting(String name, int max, int omitted) throws SyntaxError {
      return (int) Scalars.ranged(get(name, omitted), 0, max);
    }
  }

  private static LockRequest readLock(Value value) throws SyntaxError {
    RecordReader lock = RecordReader.of(value, "type", "whence", "start", "len", "pid");
    if (Scalars.int64(lock.get("pid", 0)) != 0) {
      throw new SyntaxError(
          lock.get("pid", 0).at(), "the kernel fills in a lock's pid; leave it out");
    }
    if (!lock.fields().containsKey("type")) {
      throw new SyntaxError(value.at(), "a lock needs a type: F_RDLCK, F_WRLCK or F_UNLCK");
    }
    return new LockRequest(
        Scalars.LOCK_TYPE.reader().read(lock.get("type", 0)),
        Scalars.WHENCE.reader().read(lock.get("whence", 0)),
        Scalars.int64(lock.get("start", 0)),
        Scalars.int64(lock.get("len", 0)));
  }

  private static String printLock(LockRequest lock) {
    return "{type="
        + Scalars.LOCK_TYPE.print(lock.type())
        + ", whence="
        + Scalars.WHENCE.print(lock.whence())
        + ", start="
        + lock.start()
        + ", len="
        + lock.len()
        + "}";
  }

  private static Times readTimes(Value value) throws SyntaxError {
    if (value instanceof Value.Word word && word.word().equals("NULL")) {
      return Times.NOW;
    }
    if (value instanceof Value.Sequence times && times.items().size() == 2) {
      return new Times(readTime(times.items().get(0)), readTime(times.items().get(1)));
    }
    throw new SyntaxError(
        value.at(), "expected NULL or two times, as in [{sec=5, nsec=0}, UTIME_OMIT]");
  }

  private static Timespec readTime(Value value) throws SyntaxError {
    if (value instanceof Value.Fields) {
      RecordReader time = RecordReader.of(value, "sec", "nsec");
      Value nsec = time.get("nsec", 0);
      return nsec instanceof Value.Word
          ? readTime(nsec)
          : new Timespec(
              Scalars.int64(time.get("sec", 0)),
              (int) Scalars.ranged(nsec, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }
    if (value instanceof Value.Word word && !word.word().equals("NULL")) {
      return word.word().equals("UTIME_NOW") ? UTIME_NOW : UTIME_OMIT;
    }
    throw new SyntaxError(
        value.at(), "expected UTIME_NOW, UTIME_OMIT or a time such as {sec=5, nsec=0}");
  }

  private static String printTimes(Times times) {
    return times.equals(Times.NOW)
        ? "NULL"
        : "[" + printTime(times.atime()) + ", " + printTime(times.mtime()) + "]";
  }

  private static String printTime(Timespec time) {
    return time.isNow()
        ? "UTIME_NOW"
        : time.isOmit() ? "UTIME_OMIT" : "{sec=" + time.sec() + ", nsec=" + time.nsec() + "}";
  }

  private static List<Integer> readGroups(Value value) throws SyntaxError {
    if (!(value instanceof Value.Sequence list)) {
      throw new SyntaxError(value.at(), "expected a list of groups, as in [100, 200]");
    }
    List<Integer> groups = new ArrayList<>();
    for (Value group : list.items()) {
      groups.add(Scalars.int32(group));
    }
    return List.copyOf(groups);
  }

  private static MountOptions readMount(RecordReader mount, MountOptions defaults)
      throws SyntaxError {
    return defaults
        .withSize(Scalars.ranged(mount.get("size", 0), 0, 1L << 62))
        .withInodes(Scalars.ranged(mount.get("inodes", 0), 0, 1L << 50))
        .withMaxLinks(mount.setting("links", Integer.MAX_VALUE, 0))
        .withFlags(Scalars.MOUNT_FLAGS.reader().read(mount.get("flags", defaults.flags().bits())));
  }

  private static List<String> mountFields(MountOptions options, MountOptions defaults) {
    List<String> fields = new ArrayList<>();
    addIfOther(fields, "size", options.size(), 0L);
    addIfOther(fields, "inodes", options.inodes(), 0L);
    addIfOther(fields, "links", options.maxLinks(), 0);
    addIfOther(fields, "flags", options.flags(), defaults.flags());
    return fields;
  }

  private static SystemConfig readConfig(Value value) throws SyntaxError {
    RecordReader boot =
        RecordReader.of(
            value,
            "size",
            "inodes",
            "links",
            "flags",
            "layout",
            "seed",
            "shuffled",
            "protected_hardlinks",
            "protected_symlinks",
            "protected_regular",
            "protected_fifos");
    Protections usual = Protections.DEFAULT;
    return SystemConfig.SCRIPT
        .withRoot(readMount(boot, SystemConfig.SCRIPT.root()))
        .withStandardLayout(boot.setting("layout", 1, 0) == 1)
        .withSeed(Scalars.int64(boot.get("seed", 0)))
        .withShuffledListings(boot.setting("shuffled", 1, 0) == 1)
        .withProtections(
            new Protections(
                boot.setting("protected_hardlinks", 1, usual.hardlinks()),
                boot.setting("protected_symlinks", 1, usual.symlinks()),
                boot.setting("protected_regular", 2, usual.regular()),
                boot.setting("protected_fifos", 2, usual.fifos())));
  }

  private static String printConfig(SystemConfig config) {
    List<String> fields = mountFields(config.root(), SystemConfig.SCRIPT.root());
    Protections given = config.protections();
    Protections usual = Protections.DEFAULT;
    addIfOther(fields, "layout", config.hasStandardLayout() ? 1 : 0, 0);
    addIfOther(fields, "seed", config.seed(), 0L);
    addIfOther(fields, "shuffled", config.shufflesListings() ? 1 : 0, 0);
    addIfOther(fields, "protected_hardlinks", given.hardlinks(), usual.hardlinks());
    addIfOther(fields, "protected_symlinks", given.symlinks(), usual.symlinks());
    addIfOther(fields, "protected_regular", given.regular(), usual.regular());
    addIfOther(fields, "protected_fifos", given.fifos(), usual.fifos());
    return braces(fields);
  }

  private static void addIfOther(List<String> fields, String name, Object value, Object usual) {
    if (!value.equals(usual)) {
      fields.add(name + "=" + value);
    }
  }

  private static String braces(List<String> fields) {
    return "{" + String.join(", ", fields) + "}";
  }
}
