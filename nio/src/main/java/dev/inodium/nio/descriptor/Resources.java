package dev.inodium.nio.descriptor;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** What is open in one file system. A descriptor's number is its place, so it needs no lock. */
public final class Resources {
  private static final int PAGE = 32;

  /** Pages are added and never moved, so that growing loses no store. */
  private volatile List<AtomicReferenceArray<@Nullable Closeable>> pages = List.of();

  private final Set<Closeable> others = new LinkedHashSet<>();
  private volatile boolean open = true;

  public boolean isOpen() {
    return open;
  }

  /** Takes in the owner of a descriptor, and returns false if the file system is closed. */
  boolean add(int fd, Closeable owner) {
    pageOf(fd).set(fd % PAGE, owner);
    return open;
  }

  /** Must come before the number is freed. */
  void remove(int fd) {
    pageOf(fd).lazySet(fd % PAGE, null);
  }

  /** Takes in what has no descriptor, and returns false if the file system is closed. */
  public synchronized boolean add(Closeable resource) {
    return open && others.add(resource);
  }

  public synchronized void remove(Closeable resource) {
    others.remove(resource);
  }

  private AtomicReferenceArray<@Nullable Closeable> pageOf(int fd) {
    if (fd / PAGE >= pages.size()) {
      grow(fd / PAGE + 1);
    }
    return pages.get(fd / PAGE);
  }

  private synchronized void grow(int least) {
    if (pages.size() >= least) {
      return;
    }
    List<AtomicReferenceArray<@Nullable Closeable>> more = new ArrayList<>(pages);
    while (more.size() < Math.max(least, 2 * pages.size())) {
      more.add(new AtomicReferenceArray<>(PAGE));
    }
    pages = more;
  }

  /** Closes every resource, and then does {@code last}. Only the first call does anything. */
  public void close(Closeable last) throws IOException {
    List<Closeable> all;
    synchronized (this) {
      if (!open) {
        return;
      }
      open = false;
      all = new ArrayList<>(others);
    }
    for (AtomicReferenceArray<@Nullable Closeable> page : pages) {
      for (int i = 0; i < PAGE; i++) {
        Closeable owner = page.get(i);
        if (owner != null) {
          all.add(owner);
        }
      }
    }
    all.add(last);
    IOException failure = null;
    for (Closeable resource : all) {
      try {
        resource.close();
      } catch (IOException e) {
        if (failure == null) {
          failure = e;
        } else {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
