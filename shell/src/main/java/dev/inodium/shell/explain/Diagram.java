package dev.inodium.shell.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One picture as columns of boxes of rows, with what changed marked. It has no geometry yet. */
public record Diagram(List<Column> columns) {
  /** More than this is not readable, so what did not change is left out first. */
  private static final int MOST_BOXES = 14;

  /** Also about as many as a screen shows at once. */
  private static final int MOST_ROWS = 24;

  /** What the step did to something. */
  public enum Mark {
    SAME,
    ADDED,
    CHANGED,
    REMOVED
  }

  /** A table, and how many of its boxes are left out. */
  public record Column(String heading, List<Box> boxes, int omitted) {}

  /** An entry of a table. Its key is unique in the diagram, and its first row is its title. */
  public record Box(String key, List<Row> rows, Mark mark) {
    Box(String key, List<Row> rows) {
      this(key, rows, Mark.SAME);
    }
  }

  /**
   * A line of a box.
   *
   * @param target the key of the box that its arrow points at, or ""
   */
  public record Row(String key, String text, String target, Mark mark) {
    Row(String key, String text, String target) {
      this(key, text, target, Mark.SAME);
    }

    Row(String key, String text) {
      this(key, text, "");
    }

    Row marked(Mark as) {
      return new Row(key, text, target, as);
    }
  }

  /**
   * This diagram with its differences from the one before marked, and with what is gone shown one
   * last time.
   */
  Diagram since(Diagram before) {
    return new Diagram(
        IntStream.range(0, columns.size())
            .mapToObj(
                i ->
                    new Column(
                        columns.get(i).heading(),
                        merge(
                            before.columns.get(i).boxes(),
                            columns.get(i).boxes(),
                            Box::key,
                            Diagram::whole,
                            Diagram::compare),
                        0))
            .toList());
  }

  private static Box whole(Box box, Mark mark) {
    return new Box(box.key(), box.rows().stream().map(row -> row.marked(mark)).toList(), mark);
  }

  private static Box compare(Box old, Box box) {
    return old.equals(box)
        ? box
        : new Box(
            box.key(),
            merge(
                old.rows(),
                box.rows(),
                Row::key,
                Row::marked,
                (was, row) -> was.equals(row) ? row : row.marked(Mark.CHANGED)),
            Mark.CHANGED);
  }

  private static <T> List<T> merge(
      List<T> before,
      List<T> after,
      Function<T, String> key,
      BiFunction<T, Mark, T> mark,
      BiFunction<T, T, T> compare) {
    Set<String> kept = after.stream().map(key).collect(Collectors.toSet());
    Map<String, T> old = new HashMap<>();
    // What is gone stays behind the survivor that it followed.
    Map<String, List<T>> goneAfter = new HashMap<>();
    String survivor = "";
    for (T item : before) {
      if (kept.contains(key.apply(item))) {
        survivor = key.apply(item);
        old.put(survivor, item);
      } else {
        goneAfter
            .computeIfAbsent(survivor, unused -> new ArrayList<>())
            .add(mark.apply(item, Mark.REMOVED));
      }
    }
    List<T> merged = new ArrayList<>(goneAfter.getOrDefault("", List.of()));
    for (T item : after) {
      T was = old.get(key.apply(item));
      merged.add(was == null ? mark.apply(item, Mark.ADDED) : compare.apply(was, item));
      merged.addAll(goneAfter.getOrDefault(key.apply(item), List.of()));
    }
    return List.copyOf(merged);
  }

  /**
   * No larger than can be read. It keeps what changed, then what that points at, then what comes
   * first. A box of the scenery is left out while it is as given and nothing but an unchanged name
   * points at it.
   */
  Diagram abridged(Set<Box> scenery) {
    Set<String> pointedAt =
        columns.stream()
            .flatMap(column -> column.boxes().stream())
            .flatMap(
                box ->
                    box.rows().stream()
                        .filter(
                            row ->
                                row.mark() != Mark.SAME
                                    || (box.mark() != Mark.SAME && row.equals(box.rows().get(0)))))
            .map(Row::target)
            .collect(Collectors.toSet());
    Set<String> open =
        columns.stream()
            .flatMap(column -> column.boxes().stream())
            .map(box -> box.rows().get(0).target())
            .collect(Collectors.toSet());
    return new Diagram(
        columns.stream()
            .map(
                column -> {
                  List<Box> boxes =
                      best(
                          column.boxes().stream()
                              .filter(
                                  box ->
                                      !scenery.contains(box)
                                          || open.contains(box.key())
                                          || pointedAt.contains(box.key()))
                              .toList(),
                          MOST_BOXES,
                          box ->
                              box.mark() != Mark.SAME ? 0 : pointedAt.contains(box.key()) ? 1 : 2);
                  return new Column(
                      column.heading(),
                      changesInView(boxes.stream().map(Diagram::abridged).toList()),
                      column.boxes().size() - boxes.size());
                })
            .toList());
  }

  /** The boxes in their order, unless that would push a change off the screen. */
  private static List<Box> changesInView(List<Box> boxes) {
    int rows = 0;
    for (Box box : boxes) {
      // A box's margins take about a row.
      rows += box.rows().size() + 1;
      if (box.mark() != Mark.SAME && rows > MOST_ROWS + 1) {
        return boxes.stream()
            .sorted(Comparator.comparing(each -> each.mark() == Mark.SAME))
            .toList();
      }
    }
    return boxes;
  }

  private static Box abridged(Box box) {
    if (box.rows().size() <= MOST_ROWS) {
      return box;
    }
    List<Row> rows =
        new ArrayList<>(
            best(
                box.rows(),
                MOST_ROWS - 1,
                row -> row.mark() != Mark.SAME || row.equals(box.rows().get(0)) ? 0 : 1));
    rows.add(new Row("omitted", "and " + (box.rows().size() - rows.size()) + " more"));
    return new Box(box.key(), List.copyOf(rows), box.mark());
  }

  private static <T> List<T> best(List<T> all, int most, ToIntFunction<T> rank) {
    return IntStream.range(0, all.size())
        .boxed()
        .sorted(Comparator.comparingInt(i -> rank.applyAsInt(all.get(i))))
        .limit(most)
        .sorted()
        .map(all::get)
        .toList();
  }
}
