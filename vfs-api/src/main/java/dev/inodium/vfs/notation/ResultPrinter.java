package dev.inodium.vfs.notation;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_NONBLOCK;
import static dev.inodium.vfs.OpenFlags.O_PATH;

import dev.inodium.vfs.DirEntry;
import dev.inodium.vfs.HeldLock;
import dev.inodium.vfs.Ids;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PipeEnds;
import dev.inodium.vfs.ProcessCalls;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.StatVfs;
import dev.inodium.vfs.Times;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.script.ScriptLimits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Writes the results of one run in script notation. Give it every result in order: it numbers
 * inodes and ticks as they first appear, which makes the text the same on every backend.
 */
public final class ResultPrinter {
  private static final OpenFlags SHOWN_FLAGS =
      new OpenFlags(3).or(O_APPEND).or(O_NONBLOCK).or(O_PATH);

  private record InodeKey(long dev, long ino) {}

  private final Map<InodeKey, Integer> inodes = new HashMap<>();
  private final Map<Long, Integer> devices = new HashMap<>();
  private final NavigableMap<Timespec, Integer> ticks = new TreeMap<>();
  private final Set<Timespec> setByValue = new HashSet<>();
  private int tickCount;

  /** Starts a run. */
  public ResultPrinter() {}

  /**
   * The text that follows {@code " = "}.
   *
   * @throws IllegalArgumentException if a dump would be longer than a line of a script may be
   */
  public String print(Call call, Result result) {
    if (result instanceof Result.Failure failure) {
      return "-1 " + failure.errno();
    }
    if (!(result instanceof Result.Success success)) {
      return "<blocked>";
    }
    for (Object argument : call.arguments()) {
      if (argument instanceof Times times) {
        setByValue.add(times.atime());
        setByValue.add(times.mtime());
      }
    }
    if (success.value() instanceof Timespec mark) {
      ticks.put(mark, ++tickCount);
      return "0";
    }
    if (success.value() instanceof Stat stat) {
      return switch (call.name()) {
        case "times", "ftimes" -> times(stat);
        case "statx" -> "{" + identity(stat) + space(stat) + "}";
        default -> "{" + status(stat) + "}";
      };
    }
    if (call.name().equals("getrlimit") && success.value().equals(ProcessCalls.RLIM_INFINITY)) {
      return "RLIM_INFINITY";
    }
    return value(success.value());
  }

  private String value(Object value) {
    if (value instanceof List<?> list) {
      return list(list);
    }
    if (value instanceof Boolean yes) {
      return yes ? "1" : "0";
    }
    if (value instanceof Integer number) {
      return Integer.toUnsignedString(number);
    }
    if (value instanceof UnixProcess child) {
      return String.valueOf(child.pid());
    }
    if (value instanceof OpenFlags flags) {
      return flags.and(SHOWN_FLAGS).toString();
    }
    if (value instanceof PipeEnds ends) {
      return list(List.of(ends.read(), ends.write()));
    }
    if (value instanceof Ids ids) {
      return list(List.of(ids.real(), ids.effective(), ids.saved()));
    }
    if (value instanceof Optional<?> conflict) {
      return conflict.map(this::value).orElse("{type=F_UNLCK}");
    }
    if (value instanceof HeldLock lock) {
      return "{type="
          + lock.type()
          + ", start="
          + lock.start()
          + ", len="
          + lock.len()
          + ", pid="
          + lock.pid()
          + "}";
    }
    if (value instanceof DirEntry entry) {
      return "{name=" + entry.name() + ", type=" + entry.type().shortName() + "}";
    }
    if (value instanceof StatVfs fs) {
      return "{bsize="
          + fs.bsize()
          + ", blocks="
          + fs.blocks()
          + ", bfree="
          + fs.bfree()
          + ", files="
          + fs.files()
          + ", ffree="
          + fs.ffree()
          + ", namemax="
          + fs.namemax()
          + ", flags="
          + fs.flags()
          + "}";
    }
    return value instanceof TreeEntry entry ? treeEntry(entry) : value.toString();
  }

  private String list(List<?> items) {
    StringJoiner out = new StringJoiner(", ", "[", "]");
    for (Object item : items) {
      if (out.add(value(item)).length() > ScriptLimits.MAX_LINE) {
        throw new IllegalArgumentException(
            "the result passes the limit of "
                + ScriptLimits.MAX_LINE
                + " characters; look at a part of the tree with listdir");
      }
    }
    return out.toString();
  }

  private String treeEntry(TreeEntry entry) {
    String contents =
        switch (entry.stat().type()) {
          case SYMLINK -> ", target=" + entry.target();
          case REGULAR -> ", crc32=0x" + HexFormat.of().toHexDigits((int) entry.crc32());
          default -> "";
        };
    return "{path=" + entry.path().bytes() + ", " + status(entry.stat()) + contents + "}";
  }

  private String status(Stat stat) {
    return identity(stat)
        + switch (stat.type()) {
          case REGULAR, SYMLINK -> ", size=" + stat.size();
          case CHARACTER_DEVICE, BLOCK_DEVICE -> ", rdev=" + stat.rdev();
          default -> "";
        };
  }

  private String identity(Stat stat) {
    return "type="
        + stat.type().shortName()
        + ", ino="
        + numberOf(inodes, new InodeKey(stat.dev(), stat.ino()))
        + ", mode="
        + stat.mode()
        + ", nlink="
        + stat.nlink()
        + ", uid="
        + Integer.toUnsignedString(stat.uid())
        + ", gid="
        + Integer.toUnsignedString(stat.gid());
  }

  private String space(Stat stat) {
    return ", size="
        + stat.size()
        + ", blocks="
        + stat.blocks()
        + ", blksize="
        + stat.blksize()
        + ", dev="
        + numberOf(devices, stat.dev());
  }

  private static <K> int numberOf(Map<K, Integer> seen, K key) {
    Integer known = seen.putIfAbsent(key, seen.size() + 1);
    return known == null ? seen.size() : known;
  }

  private String times(Stat stat) {
    return "{atime="
        + time(stat.atime())
        + ", mtime="
        + time(stat.mtime())
        + ", ctime="
        + sinceTick(stat.ctime())
        + "}";
  }

  private String time(Timespec time) {
    // Linux drops the nanoseconds of the first and the last second.
    if (setByValue.contains(time) || time.sec() == Long.MAX_VALUE || time.sec() == Long.MIN_VALUE) {
      return String.format(Locale.ROOT, "%d.%09d", time.sec(), time.nsec());
    }
    return sinceTick(time);
  }

  private String sinceTick(Timespec time) {
    Map.Entry<Timespec, Integer> tick = ticks.floorEntry(time);
    return tick == null ? "t0" : "t" + tick.getValue();
  }
}
