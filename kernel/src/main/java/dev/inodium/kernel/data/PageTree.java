package dev.inodium.kernel.data;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A sparse array of pages, as a radix tree that is only as high as its last page needs. A file of
 * one page has no node at all.
 *
 * <p>Copies share nodes and pages. Each reference has a bit that says whether its holder may change
 * what it points to in place; a change copies the path down to the page wherever that bit is clear.
 */
sealed class PageTree permits FileData {
  static final long NONE = -1;
  static final Predicate<byte[]> ANY = page -> true;

  private static final int BITS = 6;
  static final int FAN_OUT = 1 << BITS;
  private static final int NODE_BYTES = 24 + 16 + 4 * FAN_OUT;

  private static final class Node {
    final @Nullable Object[] children;
    long owned;

    Node(@Nullable Object[] children) {
      this.children = children;
    }
  }

  private @Nullable Object root;
  private boolean ownsRoot;
  private byte height;
  private int pages;
  private long heapBytes;

  /**
   * Makes an empty tree a copy of this one, which costs nothing until one of the two is written.
   */
  void shareWith(PageTree copy) {
    if (ownsRoot) {
      ownsRoot = false;
    }

    copy.root = root;
    copy.height = height;
    copy.pages = pages;
    copy.heapBytes = heapBytes;
  }

  public final long pages() {
    return pages;
  }

  public final long heapBytes() {
    return heapBytes;
  }

  byte @Nullable [] get(long index) {
    Object found = covers(index) ? root : null;
    for (int level = height; level > 0 && found != null; level--) {
      found = ((Node) found).children[slot(index, level)];
    }
    return (byte[]) found;
  }

  /** Whether the page may be changed in place. */
  boolean owns(long index) {
    Object found = covers(index) && ownsRoot ? root : null;
    for (int level = height; level > 0 && found != null; level--) {
      Node node = (Node) found;
      int slot = slot(index, level);
      found = (node.owned & (1L << slot)) != 0 ? node.children[slot] : null;
    }
    return found != null;
  }

  void put(long index, byte[] page) {
    while (!covers(index)) {
      if (root != null) {
        Node above = own(null, false);
        above.children[0] = root;
        above.owned = ownsRoot ? 1 : 0;
        root = above;
        ownsRoot = true;
      }
      height++;
    }
    // Here and below, an unchanged reference is not stored again, since under G1 that costs a
    // fence.
    Object top = put(root, ownsRoot, height, index, page);
    if (top != root) {
      root = top;
    }
    ownsRoot = true;
  }

  private Object put(@Nullable Object subtree, boolean owned, int level, long index, byte[] page) {
    if (level == 0) {
      if (subtree != null) {
        count((byte[]) subtree, -1);
      }
      count(page, 1);
      return page;
    }
    Node node = own((Node) subtree, owned);
    int slot = slot(index, level);
    Object child =
        put(node.children[slot], (node.owned & (1L << slot)) != 0, level - 1, index, page);
    if (child != node.children[slot]) {
      node.children[slot] = child;
    }
    node.owned |= 1L << slot;
    return node;
  }

  /**
   * Removes those pages from {@code from} up to {@code to} that match, and gives the pool those
   * that no copy shares.
   */
  void remove(long from, long to, Predicate<byte[]> matches, PagePool pool) {
    if (root != null && from < to) {
      root = remove(root, ownsRoot, height, 0, from, to, matches, pool);
      if (root == null) {
        height = 0;
      }
    }
  }

  private @Nullable Object remove(
      Object subtree,
      boolean owned,
      int level,
      long first,
      long from,
      long to,
      Predicate<byte[]> matches,
      PagePool pool) {
    if (first >= to || first + span(level) <= from) {
      return subtree;
    }
    if (level == 0) {
      if (!matches.test((byte[]) subtree)) {
        return subtree;
      }
      count((byte[]) subtree, -1);
      if (owned) {
        pool.give((byte[]) subtree);
      }
      return null;
    }
    Node node = own((Node) subtree, owned);
    if (level == 1 && matches == ANY && from <= first && first + FAN_OUT <= to && isFull(node)) {
      pages -= FAN_OUT;
      heapBytes -= NODE_BYTES + FAN_OUT * (16L + FileData.PAGE_SIZE);
      pool.giveAll(node.children);
      return null;
    }
    boolean empty = true;
    for (int slot = 0; slot < FAN_OUT; slot++) {
      Object child = node.children[slot];
      if (child != null) {
        node.children[slot] =
            remove(
                child,
                (node.owned & (1L << slot)) != 0,
                level - 1,
                first + slot * span(level - 1),
                from,
                to,
                matches,
                pool);
        empty &= node.children[slot] == null;
      }
    }
    heapBytes -= empty ? NODE_BYTES : 0;
    return empty ? null : node;
  }

  /** Whether a node of the lowest level has only whole pages of its own. */
  private static boolean isFull(Node node) {
    boolean full = node.owned == -1L;
    for (int slot = 0; full && slot < FAN_OUT; slot++) {
      full = node.children[slot] instanceof byte[] page && page.length == FileData.PAGE_SIZE;
    }
    return full;
  }

  /** The index of the first page from {@code from} on, or {@link #NONE}. */
  long next(long from) {
    return next(root, height, 0, from);
  }

  private static long next(@Nullable Object subtree, int level, long first, long from) {
    if (subtree == null || first + span(level) <= from) {
      return NONE;
    }
    if (level == 0) {
      return first;
    }
    long found = NONE;
    for (int slot = from > first ? slot(from, level) : 0; slot < FAN_OUT && found == NONE; slot++) {
      found =
          next(((Node) subtree).children[slot], level - 1, first + slot * span(level - 1), from);
    }
    return found;
  }

  private Node own(@Nullable Node node, boolean owned) {
    if (node == null) {
      heapBytes += NODE_BYTES;
      return new Node(new Object[FAN_OUT]);
    }
    return owned ? node : new Node(node.children.clone());
  }

  private void count(byte[] page, int sign) {
    pages += sign;
    // An empty page stands for reserved space, which a later write must find free.
    heapBytes += sign * (16L + (page.length == 0 ? FileData.PAGE_SIZE : page.length));
  }

  private boolean covers(long index) {
    return index < span(height);
  }

  private static long span(int level) {
    return 1L << (BITS * level);
  }

  private static int slot(long index, int level) {
    return (int) (index >>> (BITS * (level - 1))) & (FAN_OUT - 1);
  }
}
