package dev.inodium.nio.differential;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.nio.ByteBuffer;
import java.nio.file.LinkOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws a step's arguments from its seed, the same in every world, and notes them for the report.
 */
final class Dice {
  private static final List<String> NAMES =
      List.of("a", "a", "a", "b", "b", "b", "c", "c", "d", "d", "e");
  private static final List<String> ODD_NAMES =
      List.of(".", "..", "..", ".h", "é ü%#?", "n".repeat(256));

  private final SplittableRandom random;
  private final boolean mounts;
  private final List<Object> drawn = new ArrayList<>();

  Dice(long seed, boolean mounts) {
    this.random = new SplittableRandom(seed);
    this.mounts = mounts;
  }

  boolean oneIn(int n) {
    return random.nextInt(n) == 0;
  }

  private <T> T quietly(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> T note(T value) {
    drawn.add(value);
    return value;
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return note(choices[random.nextInt(choices.length)]);
  }

  boolean flag() {
    return pick(true, false);
  }

  int slot() {
    return pick(0, 0, 0, 1, 1, 2);
  }

  /** Each choice, with a chance of one in {@code n}. */
  @SafeVarargs
  final <T> List<T> some(int n, T... choices) {
    return note(Stream.of(choices).filter(choice -> oneIn(n)).collect(Collectors.toList()));
  }

  LinkOption[] links() {
    return some(3, NOFOLLOW_LINKS).toArray(new LinkOption[0]);
  }

  int size() {
    return pick(0, 1, 1, 3, 3, 10, 10, 100, 4096, 5000, 20000, 70000);
  }

  long offset() {
    return note(
        oneIn(20) ? -1L : quietly(List.of(0L, 0L, 0L, 1L, 2L, 5L, 11L, 200L, 4096L, 9000L)));
  }

  byte[] bytes() {
    byte[] bytes = new byte[size()];
    random.nextBytes(bytes);
    return bytes;
  }

  /** A heap, direct or read-only buffer, not always at its start. */
  ByteBuffer buffer() {
    byte[] bytes = bytes();
    int start = oneIn(4) ? 2 : 0;
    ByteBuffer buffer =
        oneIn(30) && bytes.length < 4096
            ? ByteBuffer.allocateDirect(start + bytes.length)
            : ByteBuffer.allocate(start + bytes.length);
    buffer.put(start, bytes).position(start);
    return oneIn(15) ? buffer.asReadOnlyBuffer() : buffer;
  }

  Set<PosixFilePermission> permissions() {
    return PosixFilePermissions.fromString(
        pick(
            "rwxr-xr-x",
            "rw-r--r--",
            "rwxrwxrwx",
            "r-x------",
            "r--------",
            "-wx------",
            "-w-------",
            "--x------",
            "rw-------",
            "---rwxrwx"));
  }

  FileAttribute<?>[] initialAttributes() {
    return oneIn(5)
        ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(permissions())}
        : new FileAttribute<?>[0];
  }

  FileTime time() {
    return pick(
        null,
        FileTime.fromMillis(0),
        FileTime.fromMillis(1_000_000_000_123L),
        FileTime.from(1_100_000_000_123_456_789L, TimeUnit.NANOSECONDS),
        FileTime.fromMillis(-5000),
        FileTime.fromMillis(-1500),
        FileTime.from(Instant.parse("2200-01-01T00:00:00.5Z")),
        FileTime.from(Instant.parse("3000-01-01T00:00:00Z")));
  }

  /**
   * At most four names, perhaps after a way to another mount. With {@link #linkTarget} this bounds
   * how far a path can climb; see {@link Layout}.
   */
  String path() {
    if (oneIn(40)) {
      return note("");
    }
    String names = names(quietly(List.of(1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 4)), true);
    if (mounts && oneIn(4)) {
      return note(
          "../"
              + quietly(Layout.OTHER_MOUNTS)
              + (oneIn(8) ? "" : "/" + names(oneIn(4) ? 2 : 1, false)));
    }
    return note(oneIn(8) ? World.BOX + "/" + names : names);
  }

  /** Has {@code ..} only at its start, and at most twice. */
  String linkTarget() {
    if (oneIn(30)) {
      return pick("", ".", "..", "../..");
    }
    String start =
        quietly(
            List.of(
                "",
                "",
                "",
                "",
                "",
                "./",
                "../",
                "../box/",
                World.BOX + "/",
                mounts ? "../other/" : ""));
    return note(start + names(oneIn(3) ? 2 : 1, false) + (oneIn(15) ? "/." : ""));
  }

  private String names(int count, boolean odd) {
    return Stream.generate(() -> odd && oneIn(10) ? quietly(ODD_NAMES) : quietly(NAMES))
        .limit(count)
        .collect(Collectors.joining("/"));
  }

  /** Up to {@code most} of the pieces, strung together. */
  String text(int most, String... pieces) {
    return note(
        Stream.generate(() -> quietly(List.of(pieces)))
            .limit(random.nextInt(most + 1))
            .collect(Collectors.joining()));
  }

  @Override
  public String toString() {
    return drawn.stream()
        .map(
            value ->
                value instanceof String text
                    ? '"' + text.replace("n".repeat(256), "n*256") + '"'
                    : String.valueOf(value))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
