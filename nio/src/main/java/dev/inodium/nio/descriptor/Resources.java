package dev.inodium.nio.descriptor;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is open in one file system. A linked list, so that opening and closing hash nothing. */
public final class Resources {
  /** A place in the list. */
  public static final class Ticket {
    private final @Nullable Closeable resource;
    private Ticket previous = this;
    private Ticket next = this;

    private Ticket(@Nullable Closeable resource) {
      this.resource = resource;
    }
  }

  private final Ticket head = new Ticket(null);
  private volatile boolean open = true;

  public boolean isOpen() {
    return open;
  }

  /** Takes the resource in, or returns null if the file system is closed. */
  public synchronized @Nullable Ticket add(Closeable resource) {
    if (!open) {
      return null;
    }
    Ticket ticket = new Ticket(resource);
    ticket.previous = head.previous;
    ticket.next = head;
    head.previous.next = ticket;
    head.previous = ticket;
    return ticket;
  }

  public synchronized void remove(@Nullable Ticket ticket) {
    if (ticket != null) {
      ticket.previous.next = ticket.next;
      ticket.next.previous = ticket.previous;
      ticket.previous = ticket;
      ticket.next = ticket;
    }
  }

  /**
   * Closes every resource, oldest first, and then does {@code last}. Only the first call does
   * anything.
   */
  public void close(Closeable last) throws IOException {
    List<Closeable> all = new ArrayList<>();
    synchronized (this) {
      if (!open) {
        return;
      }
      open = false;
      for (Ticket at = head.next; at.resource != null; at = at.next) {
        all.add(at.resource);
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
