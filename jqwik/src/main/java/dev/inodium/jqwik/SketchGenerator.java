package dev.inodium.jqwik;

import static dev.inodium.jqwik.TreeFeature.DANGLING_LINKS;
import static dev.inodium.jqwik.TreeFeature.EMPTY_FILES;
import static dev.inodium.jqwik.TreeFeature.FIFOS;
import static dev.inodium.jqwik.TreeFeature.HARD_LINKS;
import static dev.inodium.jqwik.TreeFeature.LINK_LOOPS;
import static dev.inodium.jqwik.TreeFeature.LONG_NAMES;
import static dev.inodium.jqwik.TreeFeature.NAMES_WITH_LEADING_DASH;
import static dev.inodium.jqwik.TreeFeature.NAMES_WITH_NEWLINES;
import static dev.inodium.jqwik.TreeFeature.NAMES_WITH_PUNCTUATION;
import static dev.inodium.jqwik.TreeFeature.NAMES_WITH_SPACES;
import static dev.inodium.jqwik.TreeFeature.NON_ASCII_NAMES;
import static dev.inodium.jqwik.TreeFeature.SET_ID;
import static dev.inodium.jqwik.TreeFeature.SPARSE_FILES;
import static dev.inodium.jqwik.TreeFeature.STICKY;
import static dev.inodium.jqwik.TreeFeature.SYMLINKS;
import static dev.inodium.jqwik.TreeFeature.UNREADABLE;
import static dev.inodium.jqwik.TreeFeature.UNSEARCHABLE;
import static dev.inodium.jqwik.TreeFeature.UNWRITABLE;
import static java.util.Objects.requireNonNull;

import dev.inodium.jqwik.Sketch.Node;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Grows one random tree, a name at a time. */
final class SketchGenerator {
  private static final int PAGE = 4096;

  /** Leaves room under PATH_MAX for the directory in which the tree is laid out. */
  private static final int LONGEST_PATH = 2500;

  private static final Map<TreeFeature, List<String>> NAMES =
      new EnumMap<>(
          Map.of(
              NAMES_WITH_SPACES, List.of("a b", " a", "a ", " "),
              NAMES_WITH_NEWLINES, List.of("a\nb", "a\n", "a\r", "a\tb"),
              NAMES_WITH_LEADING_DASH, List.of("-", "--", "-rf", "--help"),
              NAMES_WITH_PUNCTUATION,
                  List.of(
                      ".a", "...", "..a", "*", "a?", "[a]", "it's", "\"a\"", "a\\b", "$a", "a%20b",
                      "a:b", "#a", "a;b"),
              LONG_NAMES, List.of("n".repeat(255), "n".repeat(251) + ".txt"),
              NON_ASCII_NAMES,
                  List.of(
                      "\u00e9",
                      "e\u0301",
                      "\u0444\u0430\u0439\u043b",
                      "\u6587\u4ef6",
                      "\u0645\u0644\u0641",
                      "\ud83d\udcc1")));

  private static final List<String> PLAIN_NAMES =
      List.of("a", "b", "c", "A", "a.txt", "b.tar.gz", "ab");

  private final Random random;
  private final Set<TreeFeature> features;
  private final int maxDepth;
  private final long maxFileSize;
  private final Sketch sketch = new Sketch(List.of());

  /** Those that may have entries. */
  private final List<Integer> directories = new ArrayList<>(List.of(Sketch.ROOT));

  private final List<Integer> regularFiles = new ArrayList<>();
  private int count;

  /** In percent. Most trees have a few odd things among plain ones, and some are all odd. */
  private final int oddness;

  SketchGenerator(Random random, Set<TreeFeature> features, int maxDepth, long maxFileSize) {
    this.random = random;
    this.features = features;
    this.maxDepth = maxDepth;
    this.maxFileSize = maxFileSize;
    this.oddness = pick(List.of(3, 10, 10, 25));
  }

  Sketch generate(int maxFiles) {
    int wanted = random.nextInt(maxFiles + 1);
    while (count < wanted) {
      int parent =
          random.nextInt(3) == 0 ? directories.get(directories.size() - 1) : pick(directories);
      if (features.contains(SYMLINKS)
          && count + 2 <= wanted
          && random.nextBoolean()
          && chance(LINK_LOOPS)) {
        addLink(parent, count + 2);
        addLink(pick(directories), count);
      } else if (features.contains(SYMLINKS) && random.nextInt(100) < 8 + oddness) {
        tryLink(parent);
      } else if (!regularFiles.isEmpty() && chance(HARD_LINKS)) {
        add(parent, Inode.of(FileType.REGULAR, Bytes.EMPTY), pick(regularFiles));
      } else if (random.nextBoolean() && chance(FIFOS)) {
        add(parent, withSomeMode(Inode.of(FileType.FIFO, Bytes.EMPTY)), Sketch.NOWHERE);
      } else if (random.nextInt(100) < 40) {
        add(parent, withSomeMode(Inode.of(FileType.DIRECTORY, Bytes.EMPTY)), Sketch.NOWHERE);
        if (sketch.namesOf(count).size() < maxDepth) {
          directories.add(count);
        }
      } else {
        add(parent, withSomeMode(contents()), Sketch.NOWHERE);
        regularFiles.add(count);
      }
    }
    return sketch;
  }

  private void tryLink(int parent) {
    if (features.contains(DANGLING_LINKS) && random.nextInt(4) == 0) {
      addLink(parent, Sketch.NOWHERE);
    } else if (features.contains(LINK_LOOPS) && random.nextInt(8) == 0) {
      addLink(parent, count + 1);
    } else {
      int target = random.nextInt(count + 1);
      if (features.contains(LINK_LOOPS) || !sketch.leads(target, parent)) {
        addLink(parent, target);
      }
    }
  }

  private void addLink(int parent, int target) {
    add(parent, Inode.of(FileType.SYMLINK, Bytes.EMPTY), target);
  }

  private void add(int parent, Inode inode, int target) {
    sketch.add(new Node(++count, parent, name(parent), inode, target));
  }

  private String name(int parent) {
    TreeFeature kind = pick(List.copyOf(NAMES.keySet()));
    boolean odd = features.contains(kind) && random.nextInt(100) < 3 * oddness;
    String name = pick(odd ? requireNonNull(NAMES.get(kind)) : PLAIN_NAMES);
    boolean fits =
        Bytes.of(String.join("/", sketch.namesOf(parent)) + name).length() < LONGEST_PATH;
    return fits && !sketch.childrenOf(parent).containsKey(name) ? name : sketch.freeName(parent);
  }

  private Inode contents() {
    if (maxFileSize > 2 * PAGE && chance(SPARSE_FILES)) {
      return Inode.ofZeros(
          random.nextBoolean()
              ? maxFileSize
              : 2 * PAGE + 1 + random.nextInt((int) maxFileSize - 2 * PAGE));
    }
    String letter = String.valueOf((char) ('a' + random.nextInt(26)));
    Bytes data =
        Bytes.of(
            chance(EMPTY_FILES)
                ? ""
                : random.nextInt(8) == 0
                    ? letter.repeat(pick(List.of(PAGE - 1, PAGE, PAGE + 1, 2 * PAGE + 1, 10_000)))
                    : letter
                        + pick(List.of("", "\n", "bc\n", "\r\n", "\0", "\u00e9", " two\nlines")));
    return Inode.of(FileType.REGULAR, data.slice(0, (int) Math.min(data.length(), maxFileSize)));
  }

  private Inode withSomeMode(Inode inode) {
    boolean directory = inode.type() == FileType.DIRECTORY;
    int mode =
        random.nextInt(4) > 0
            ? inode.mode()
            : pick(directory ? List.of(0700, 0750, 0777) : List.of(0600, 0666, 0755));
    mode &=
        ~(rarely(UNREADABLE, 0444)
            | rarely(UNWRITABLE, 0222)
            | (directory ? rarely(UNSEARCHABLE, 0111) : 0));
    return inode.withMode(
        mode
            | (directory ? rarely(STICKY, 01000) : 0)
            | rarely(SET_ID, pick(List.of(02000, 04000))));
  }

  private int rarely(TreeFeature feature, int bits) {
    return random.nextBoolean() && chance(feature) ? bits : 0;
  }

  private boolean chance(TreeFeature feature) {
    return features.contains(feature) && random.nextInt(100) < oddness;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
