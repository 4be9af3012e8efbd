package dev.inodium.jqwik;

import dev.inodium.jqwik.Sketch.Node;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The trees that are a little simpler than a given one, boldest first. */
final class SketchSimplifications {
  private static final Inode PLAIN = Inode.of(FileType.REGULAR, Bytes.of("x"));

  private SketchSimplifications() {}

  /** Fewer names count most, and then how odd each is. */
  static long weight(Sketch sketch) {
    return sketch.nodes().stream()
        .mapToLong(node -> (1L << 40) + weight(node) + 1000L * sketch.namesOf(node.id()).size())
        .sum();
  }

  private static long weight(Node node) {
    Inode inode = node.inode();
    long name =
        node.name().matches("[a-z]")
            ? node.name().charAt(0) - 'a'
            : node.name().matches("[a-z]\\d+") ? 50 : 100;
    long kind =
        inode.equals(PLAIN)
            ? 0
            : node.is(FileType.REGULAR) && !node.isHardLink() ? 1 + inode.size() : 2;
    return name
        + kind
        + Integer.bitCount(inode.mode() ^ Inode.usualMode(inode.type()))
        + (node.is(FileType.SYMLINK) && node.target() != Sketch.NOWHERE ? 1 : 0);
  }

  static Stream<Sketch> of(Sketch sketch) {
    List<Node> nodes = sketch.nodes();
    Stream<Sketch> smaller =
        Stream.iterate((nodes.size() + 1) / 2, length -> length > 0, length -> length / 2)
            .flatMap(
                length ->
                    Stream.iterate(nodes.size(), end -> end > 0, end -> end - length)
                        .map(
                            end -> without(sketch, nodes.subList(Math.max(0, end - length), end))));
    Stream<Sketch> plainer =
        nodes.stream()
            .flatMap(node -> plainer(sketch, node))
            .map(
                changed ->
                    new Sketch(
                        nodes.stream()
                            .map(node -> node.id() == changed.id() ? changed : node)
                            .toList()));
    return Stream.concat(smaller, plainer);
  }

  /**
   * Also without what is in them and their other names. A link to a link that goes takes its place.
   */
  private static Sketch without(Sketch sketch, List<Node> dropped) {
    Set<Integer> gone =
        dropped.stream().map(Node::id).collect(Collectors.toCollection(HashSet::new));
    for (Node node : sketch.nodes()) {
      if (gone.contains(node.parent()) || (node.isHardLink() && gone.contains(node.target()))) {
        gone.add(node.id());
      }
    }
    List<Node> kept = new ArrayList<>();
    for (Node node : sketch.nodes()) {
      int target =
          gone.contains(node.target()) ? sketch.node(node.target()).target() : node.target();
      if (!gone.contains(node.id())) {
        kept.add(node.as(node.inode(), gone.contains(target) ? Sketch.NOWHERE : target));
      }
    }
    return new Sketch(kept);
  }

  private static Stream<Node> plainer(Sketch sketch, Node node) {
    List<Node> all = new ArrayList<>();
    Inode inode = node.inode();
    if (node.parent() != Sketch.ROOT) {
      int above = sketch.node(node.parent()).parent();
      all.add(
          node.at(
              above,
              sketch.childrenOf(above).containsKey(node.name())
                  ? sketch.freeName(above)
                  : node.name()));
    }
    all.add(node.at(node.parent(), sketch.freeName(node.parent())));
    if (sketch.childrenOf(node.id()).isEmpty()) {
      all.add(node.as(PLAIN, Sketch.NOWHERE));
    }
    if (node.is(FileType.SYMLINK)) {
      all.add(node.as(inode, Sketch.NOWHERE));
    } else if (node.is(FileType.REGULAR) && !node.isHardLink()) {
      all.add(node.as(PLAIN.withMode(inode.mode()), Sketch.NOWHERE));
      // Closing in on the least size that fails.
      for (long cut = inode.size() / 2; cut > 0; cut /= 2) {
        long size = inode.size() - cut;
        Inode shorter =
            inode.zeros() > 0
                ? Inode.ofZeros(size)
                : Inode.of(FileType.REGULAR, inode.data().slice(0, (int) size));
        all.add(node.as(shorter.withMode(inode.mode()), Sketch.NOWHERE));
      }
    }
    int odd = inode.mode() ^ Inode.usualMode(inode.type());
    for (int bits : new int[] {07777, 04000, 02000, 01000, 0444, 0222, 0111}) {
      all.add(node.as(inode.withMode(inode.mode() ^ (odd & bits)), node.target()));
    }
    return all.stream().filter(other -> !other.equals(node));
  }
}
