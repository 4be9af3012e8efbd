package dev.inodium.shell.explain;

import static java.util.Objects.requireNonNull;

import dev.inodium.shell.explain.Diagram.Box;
import dev.inodium.shell.explain.Diagram.Column;
import dev.inodium.shell.explain.Diagram.Mark;
import dev.inodium.shell.explain.Diagram.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Draws frames as HTML with inline SVG. A page that embeds them needs {@link #styles} and no
 * script.
 */
public final class FrameRenderer {
  // In units of the view box, for a fixed-width font of size 15.
  private static final int CHARACTER = 9;
  private static final int ROW = 20;
  private static final int PADDING = 4;
  private static final int GAP = 10;
  private static final int TOP = 30;
  private static final int GUTTER = 58;

  /** Room for the sign before a row, and a margin after it. */
  private static final int INSET = 18;

  private static final int[] CHARACTERS = {20, 22, 32, 18};
  private static final int LONGEST_CALL = 400;

  private record Spot(int left, int right, int top) {
    int middleOf(int row) {
      return top + PADDING + row * ROW + ROW / 2;
    }
  }

  private final StringBuilder boxes = new StringBuilder();
  private final StringBuilder arrows = new StringBuilder();
  private final Map<String, Spot> spots = new HashMap<>();

  private final Map<String, String> titles = new HashMap<>();

  private FrameRenderer() {}

  /** The style sheet of frames, for light and dark. */
  public static String styles() {
    return Page.resource("frame.css");
  }

  /** The comment, the call with its result, why it failed, and the picture. */
  public static String html(Frame frame) {
    String call =
        frame
            .statement()
            .map(
                statement ->
                    "<code>"
                        + Escaping.escape(Escaping.clip(statement.text(), LONGEST_CALL))
                        + " = <b>"
                        + Escaping.escape(Escaping.clip(frame.result(), LONGEST_CALL))
                        + "</b></code>")
            .orElse("The starting state");
    String expected =
        frame.expected().isEmpty()
            ? ""
            : "The script expects " + Escaping.clip(frame.expected(), LONGEST_CALL) + " instead.";
    return "<div class=\"frame\"><div class=\"words\"><p class=\"call\">"
        + call
        + "</p>"
        + paragraph("why", frame.why())
        + paragraph("why", expected)
        + paragraph("comment", frame.comment())
        + "</div>"
        + svg(frame.diagram())
        + "</div>";
  }

  private static String paragraph(String kind, String text) {
    return text.isEmpty() ? "" : "<p class=\"" + kind + "\">" + Escaping.escape(text) + "</p>";
  }

  /** The picture alone. */
  public static String svg(Diagram diagram) {
    return new FrameRenderer().draw(diagram);
  }

  private String draw(Diagram diagram) {
    diagram
        .columns()
        .forEach(
            column ->
                column.boxes().forEach(box -> titles.put(box.key(), box.rows().get(0).text())));
    int left = 2;
    int height = 0;
    for (int i = 0; i < diagram.columns().size(); i++) {
      height = Math.max(height, column(diagram.columns().get(i), left, CHARACTERS[i]));
      left += width(CHARACTERS[i]) + GUTTER;
    }
    diagram.columns().forEach(column -> column.boxes().forEach(this::arrowsFrom));
    return format(
        "<svg class=\"tables\" viewBox=\"0 0 %d %d\" role=\"group\" aria-label=\"The kernel's"
            + " tables\">%s%s</svg>",
        left - GUTTER + 2, height, arrows, boxes);
  }

  private static int width(int characters) {
    return characters * CHARACTER + INSET + PADDING;
  }

  /** Returns where the column ends. */
  private int column(Column column, int left, int characters) {
    boxes.append(
        format(
            "<g class=\"column\"><text class=\"heading\" x=\"%d\" y=\"%d\">%s</text>",
            left, ROW - 2, column.heading()));
    int top = TOP;
    for (Box box : column.boxes()) {
      Spot spot = new Spot(left, left + width(characters), top);
      int height = box.rows().size() * ROW + 2 * PADDING;
      spots.put(box.key(), spot);
      boxes.append(
          format(
              "<g class=\"box %s\"><rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"5\"/>",
              style(box.mark()), left, top, width(characters), height));
      List<String> shown =
          Shortening.apart(box.rows().stream().map(Row::text).toList(), characters);
      for (int i = 0; i < box.rows().size(); i++) {
        row(box.rows().get(i), shown.get(i), spot, i, characters);
      }
      boxes.append("</g>");
      top += height + GAP;
    }
    if (column.omitted() > 0) {
      boxes.append(
          format("<text x=\"%d\" y=\"%d\">and %d more</text>", left, top + GAP, column.omitted()));
      top += ROW;
    }
    boxes.append("</g>");
    return top;
  }

  private void row(Row row, String shown, Spot spot, int index, int characters) {
    int middle = spot.middleOf(index);
    boxes.append(format("<g class=\"row %s%s\">", style(row.mark()), index == 0 ? " first" : ""));
    if (row.mark() != Mark.SAME) {
      // A sign as well as a colour, for those who cannot tell the colours apart.
      boxes.append(
          format(
              "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/><text class=\"sign\" x=\"%d\""
                  + " y=\"%d\">%s</text>",
              spot.left() + 2,
              middle - ROW / 2,
              width(characters) - 4,
              ROW,
              spot.left() + 5,
              middle + 5,
              row.mark() == Mark.ADDED ? "+" : row.mark() == Mark.CHANGED ? "~" : "−"));
    }
    String target = titles.getOrDefault(row.target(), "");
    if (target.startsWith("inode")) {
      // In place of the arrow, where the columns are shown one below the other.
      boxes.append(
          format(
              "<text class=\"pointer\" x=\"%d\" y=\"%d\">→ %s</text>",
              spot.right() + PADDING, middle + 5, target.replaceFirst(":.*", "")));
    }
    boxes.append(
        format(
            "<text x=\"%d\" y=\"%d\">%s</text>%s</g>",
            spot.left() + INSET,
            middle + 5,
            Escaping.escape(shown),
            shown.equals(row.text())
                ? ""
                : "<title>"
                    + Escaping.escape(Escaping.clip(row.text(), LONGEST_CALL))
                    + "</title>"));
  }

  private void arrowsFrom(Box box) {
    Spot from = requireNonNull(spots.get(box.key()));
    for (int i = 0; i < box.rows().size(); i++) {
      Spot to = spots.get(box.rows().get(i).target());
      if (to == null) {
        continue;
      }
      int head = to.left() > from.left() ? 8 : -8;
      int start = head > 0 ? from.right() : from.left();
      int tip = head > 0 ? to.left() : to.right();
      int bend = (start + tip - head) / 2;
      arrows.append(
          format(
              "<g class=\"arrow %1$s\"><path d=\"M%2$d %3$dC%4$d %3$d %4$d %5$d %6$d"
                  + " %5$d\"/><polygon points=\"%7$d,%5$d %6$d,%8$d %6$d,%9$d\"/></g>",
              style(box.rows().get(i).mark()),
              start,
              from.middleOf(i),
              bend,
              to.middleOf(0),
              tip - head,
              tip,
              to.middleOf(0) - 4,
              to.middleOf(0) + 4));
    }
  }

  private static String style(Mark mark) {
    return mark.name().toLowerCase(Locale.ROOT);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }
}
