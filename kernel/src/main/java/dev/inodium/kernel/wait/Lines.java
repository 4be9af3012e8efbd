package dev.inodium.kernel.wait;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The waiters in one line for each {@link Channel}, in order of arrival. When the first of a line
 * has to go on waiting, so do those behind it, unasked. So a change costs time for the calls that
 * it lets finish, and not for the others.
 */
final class Lines {
  static final class Line {
    private final NavigableSet<Waiter<?>> members = new TreeSet<>(Waiter.BY_ARRIVAL);

    /** Null once the line has been woken. */
    private @Nullable Channel channel;

    @Nullable Channel channel() {
      return channel;
    }
  }

  /** By source, and then by need. */
  private final IdentityHashMap<Object, Map<Object, Line>> asleep = new IdentityHashMap<>(0);

  /** The first of each line that has been woken. */
  private final NavigableSet<Waiter<?>> due = new TreeSet<>(Waiter.BY_ARRIVAL);

  /** Every call asks this, and the set is three references away. */
  private boolean mayHaveDue;

  @Nullable Waiter<?> firstDue() {
    if (mayHaveDue && due.isEmpty()) {
      mayHaveDue = false;
    }
    return mayHaveDue ? due.first() : null;
  }

  void wake(Object source) {
    Map<Object, Line> lines = asleep.isEmpty() ? null : asleep.remove(source);
    if (lines != null) {
      for (Line line : lines.values()) {
        line.channel = null;
        mayHaveDue = true;
        due.add(line.members.first());
      }
    }
  }

  void add(Waiter<?> waiter, Channel channel) {
    Line own = new Line();
    own.members.add(waiter);
    waiter.line = own;
    putToSleep(own, channel);
  }

  void remove(Waiter<?> waiter) {
    Line line = requireNonNull(waiter.line);
    waiter.line = null;
    line.members.remove(waiter);
    if (due.remove(waiter) && !line.members.isEmpty()) {
      due.add(line.members.first());
    }
    if (line.channel != null && line.members.isEmpty()) {
      Map<Object, Line> lines = requireNonNull(asleep.get(line.channel.source()));
      lines.remove(line.channel.need());
      if (lines.isEmpty()) {
        asleep.remove(line.channel.source());
      }
    }
  }

  /** Sends a waiter that is due back to sleep, with all behind it. */
  void moveLineOf(Waiter<?> first, Channel channel) {
    due.remove(first);
    putToSleep(requireNonNull(first.line), channel);
  }

  private void putToSleep(Line line, Channel channel) {
    line.channel = channel;
    asleep
        .computeIfAbsent(channel.source(), source -> new HashMap<>())
        .merge(channel.need(), line, Lines::merge);
  }

  private static Line merge(Line one, Line other) {
    Line longer = one.members.size() >= other.members.size() ? one : other;
    for (Waiter<?> waiter : (longer == one ? other : one).members) {
      longer.members.add(waiter);
      waiter.line = longer;
    }
    return longer;
  }
}
