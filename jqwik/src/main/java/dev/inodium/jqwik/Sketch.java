package dev.inodium.jqwik;

import static java.util.Objects.requireNonNull;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * A tree while it is generated and shrunk. Its names refer to each other by number, so that a link
 * still leads to its file when either is renamed or moved.
 */
final class Sketch {
  static final int ROOT = 0;
  static final int NOWHERE = -1;

  /** No generated file has this name. */
  private static final String MISSING = "missing";

  /**
   * One name. A regular file that has a target is a hard link.
   *
   * @param target what a link leads to
   */
  record Node(int id, int parent, String name, Inode inode, int target) {
    boolean is(FileType type) {
      return inode.type() == type;
    }

    boolean isHardLink() {
      return is(FileType.REGULAR) && target != NOWHERE;
    }

    Node at(int otherParent, String otherName) {
      return new Node(id, otherParent, otherName, inode, target);
    }

    Node as(Inode other, int otherTarget) {
      return new Node(id, parent, name, other, otherTarget);
    }
  }

  /** By id, each after its parent. */
  private final Map<Integer, Node> nodes = new LinkedHashMap<>();

  private final Map<Integer, Map<String, Node>> children = new HashMap<>();

  Sketch(List<Node> all) {
    all.forEach(this::add);
  }

  void add(Node node) {
    nodes.put(node.id(), node);
    childrenOf(node.parent()).put(node.name(), node);
  }

  List<Node> nodes() {
    return List.copyOf(nodes.values());
  }

  Node node(int id) {
    return requireNonNull(nodes.get(id));
  }

  Map<String, Node> childrenOf(int directory) {
    return children.computeIfAbsent(directory, unused -> new LinkedHashMap<>());
  }

  /** The first of a to z, a1 to z1 and so on that the directory lacks. */
  String freeName(int directory) {
    for (int i = 0; ; i++) {
      String name = (char) ('a' + i % 26) + (i < 26 ? "" : String.valueOf(i / 26));
      if (!childrenOf(directory).containsKey(name)) {
        return name;
      }
    }
  }

  /** The names that lead from the root to the node. */
  List<String> namesOf(int id) {
    Deque<String> names = new ArrayDeque<>();
    for (int at = id; at != ROOT; at = node(at).parent()) {
      names.addFirst(node(at).name());
    }
    return List.copyOf(names);
  }

  /** Whether one is the other, or following names and links leads from one to the other. */
  boolean leads(int from, int to) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> pending = new ArrayDeque<>(List.of(from));
    while (!pending.isEmpty() && !seen.contains(to)) {
      int id = pending.pop();
      if (id != NOWHERE && seen.add(id)) {
        childrenOf(id).values().forEach(child -> pending.push(child.id()));
        pending.push(id == ROOT ? NOWHERE : node(id).target());
      }
    }
    return seen.contains(to);
  }

  /** Checks only the features that simplifying a sketch can bring in. */
  boolean keepsTo(Set<TreeFeature> features) {
    return nodes.values().stream()
        .allMatch(
            node ->
                node.is(FileType.SYMLINK)
                    ? (node.target() != NOWHERE || features.contains(TreeFeature.DANGLING_LINKS))
                        && (features.contains(TreeFeature.LINK_LOOPS)
                            || !leads(node.target(), node.id()))
                    : !node.is(FileType.REGULAR)
                        || node.isHardLink()
                        || node.inode().size() > 0
                        || features.contains(TreeFeature.EMPTY_FILES));
  }

  long largestFile() {
    return nodes.values().stream().mapToLong(node -> node.inode().size()).max().orElse(0);
  }

  FileTree toTree() {
    NavigableMap<String, Inode> files = new TreeMap<>();
    NavigableMap<String, String> links = new TreeMap<>();
    for (Node node : nodes.values()) {
      String path = String.join("/", namesOf(node.id()));
      if (node.isHardLink()) {
        links.put(path, String.join("/", namesOf(node.target())));
      } else {
        files.put(
            path,
            node.is(FileType.SYMLINK)
                ? Inode.of(FileType.SYMLINK, Bytes.of(targetOf(node)))
                : node.inode());
      }
    }
    return new FileTree(files, links);
  }

  /** Relative, so that the tree means the same wherever it is laid out. */
  private String targetOf(Node link) {
    if (link.target() == NOWHERE) {
      return MISSING;
    }
    List<String> from = namesOf(link.parent());
    List<String> to = namesOf(link.target());
    int shared = 0;
    while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) {
      shared++;
    }
    List<String> steps = new ArrayList<>(Collections.nCopies(from.size() - shared, ".."));
    steps.addAll(to.subList(shared, to.size()));
    return steps.isEmpty() ? "." : String.join("/", steps);
  }
}
