package dev.inodium.libc;

import static net.jqwik.api.Arbitraries.chars;
import static net.jqwik.api.Arbitraries.integers;
import static net.jqwik.api.Arbitraries.just;
import static net.jqwik.api.Arbitraries.longs;
import static net.jqwik.api.Arbitraries.oneOf;
import static net.jqwik.api.Arbitraries.strings;

import dev.inodium.libc.text.ByteStrings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Formats for printf and scanf, with arguments and input. */
final class FormatCases {
  private record Piece(String format, List<Object> arguments) {}

  private record Field(String format, String type, String input) {}

  private FormatCases() {}

  static Arbitrary<List<Op>> printing() {
    return pieces()
        .list()
        .ofMinSize(1)
        .ofMaxSize(3)
        .map(
            pieces -> {
              List<Object> arguments =
                  new ArrayList<>(
                      List.of(pieces.stream().map(Piece::format).collect(Collectors.joining("|"))));
              pieces.forEach(piece -> arguments.addAll(piece.arguments()));
              return new Op("sprintf", arguments);
            })
        .list()
        .ofSize(4);
  }

  private static Arbitrary<Double> reals() {
    return oneOf(
        longs().map(seed -> Double.longBitsToDouble(new Random(seed).nextLong())),
        Combinators.combine(integers().between(-99_999, 99_999), integers().between(-12, 12))
            .as((digits, power) -> Double.valueOf(digits + "e" + power)),
        Combinators.combine(integers().between(-4096, 4096), integers().between(-12, 4))
            .as((n, power) -> Math.scalb((double) n, power)),
        Arbitraries.of(
            0.0,
            -0.0,
            Double.NaN,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.MIN_VALUE,
            Double.MIN_NORMAL,
            Double.MAX_VALUE,
            1e-310,
            0.5,
            9.5,
            999_999.5,
            0.000_099_999_95,
            1.999_999_999));
  }

  private static Arbitrary<Piece> pieces() {
    return oneOf(
        List.of(
            piece("-+ 0#'", true, Arbitraries.of("", "h", "hh"), "diuoxXb", integers()),
            piece("-+ 0#", true, Arbitraries.of("l", "ll", "j", "z", "t"), "diuoxX", longs()),
            piece("-+ 0#", true, Arbitraries.of("", "l"), "fFeEgGaA", reals()),
            piece("-+ 0#", true, Arbitraries.of(""), "gGa", reals()),
            piece(
                "-",
                true,
                Arbitraries.of(""),
                "s",
                strings().withCharRange(' ', '~').ofMaxLength(12)),
            piece("-", false, Arbitraries.of(""), "c", integers().between(0, 300)),
            piece("-", true, just("l"), "s", wideText().map(Op.Wide::new)),
            piece("-", false, just("l"), "c", Arbitraries.of(0x41, 0xe9, 0x20ac, 0x1f600)),
            piece("-", false, Arbitraries.of(""), "p", longs()),
            Arbitraries.of("%%", "text", "").map(text -> new Piece(text, List.of()))));
  }

  private static Arbitrary<String> wideText() {
    return Arbitraries.of("a", "c", " ", ",", "\n", "é", "€", "😀", "\u2003")
        .list()
        .ofMaxSize(8)
        .map(chars -> String.join("", chars));
  }

  private static Arbitrary<Piece> piece(
      String flags,
      boolean precise,
      Arbitrary<String> lengths,
      String conversions,
      Arbitrary<?> values) {
    Arbitrary<String> number = integers().between(1, 25).map(String::valueOf);
    Arbitrary<Integer> star = integers().between(-20, 20);
    return Combinators.combine(
            strings().withChars(flags).ofMaxLength(3),
            oneOf(Arbitraries.of("", "", "*"), number),
            precise
                ? oneOf(Arbitraries.of("", "", ".", ".0", ".*", ".60"), number.map(n -> "." + n))
                : just(""),
            lengths,
            chars().with(conversions),
            values,
            star,
            star)
        .as(
            (flag, width, precision, length, conversion, value, first, second) -> {
              List<Object> arguments = new ArrayList<>();
              if (width.equals("*")) {
                arguments.add(first);
              }
              if (precision.equals(".*")) {
                arguments.add(second);
              }
              arguments.add(value);
              return new Piece("%" + flag + width + precision + length + conversion, arguments);
            });
  }

  /**
   * The same input from a string, from a file, where the position shows what was taken, and from a
   * pipe, where a read fails at the end.
   */
  static Arbitrary<List<Op>> scanning() {
    return Combinators.combine(
            oneOf(
                fields().list().ofMinSize(1).ofMaxSize(4),
                fields().list().ofMinSize(1).ofMaxSize(4),
                wholeCharacters().list().ofMinSize(1).ofMaxSize(3)),
            Arbitraries.of(false, false, true))
        .as(
            (fields, backwards) -> {
              StringBuilder types = new StringBuilder();
              fields.forEach(field -> types.append(field.type()));
              StringBuilder format = new StringBuilder();
              int position = types.length();
              for (Field field : fields) {
                format.append(
                    backwards && !field.type().isEmpty()
                        ? "%" + position-- + "$" + field.format().substring(1)
                        : field.format());
              }
              String stored = (backwards ? types.reverse() : types).toString();
              String input = fields.stream().map(Field::input).collect(Collectors.joining());
              Op fscanf = Op.of("fscanf", format.toString(), stored);
              return List.of(
                  Op.of("sscanf", format.toString(), input, stored),
                  Op.of("create", "/f", input),
                  Op.of("fopen", "/f", "r"),
                  fscanf,
                  Op.of("ftell"),
                  Op.of("fpipe", "r", input),
                  fscanf,
                  Op.of("fread", 999));
            });
  }

  /**
   * A letter for the C type that a conversion stores: b, h, i and l for integers, f and d for
   * reals, c and s for text. A capital is unsigned, or wide.
   */
  static String type(String length, char conversion) {
    if ("cs[".indexOf(conversion) >= 0) {
      return conversion == 'c' ? (length.isEmpty() ? "c" : "C") : length.isEmpty() ? "s" : "S";
    }
    if ("fegaE".indexOf(conversion) >= 0) {
      return length.isEmpty() ? "f" : "d";
    }
    int size = conversion == 'p' ? -1 : List.of("hh", "h", "").indexOf(length);
    return size < 0
        ? "l"
        : ("di".indexOf(conversion) >= 0 ? "bhi" : "BHI").substring(size, size + 1);
  }

  /** Wide sets get legal input only: glibc passes over an illegal byte and leaves a hole. */
  private static Arbitrary<Field> wholeCharacters() {
    return field(
            just("l"),
            Arbitraries.of("s", "c", "[a-c]", "[^,]", "[^a ]"),
            wideText().map(ByteStrings::of))
        .filter(field -> !field.format().matches("%\\*\\d+l\\[.*"));
  }

  private static Arbitrary<Field> fields() {
    Arbitrary<String> signs = Arbitraries.of("", "", "-", "+");
    Arbitrary<String> whole =
        Combinators.combine(
                signs,
                Arbitraries.of("", "", "", "0", "0x", "0X"),
                oneOf(
                    strings().numeric().ofMaxLength(22),
                    strings().withChars("0179afF").ofMaxLength(18),
                    Arbitraries.of("9223372036854775808", "18446744073709551615")))
            .as((a, b, c) -> a + b + c);
    Arbitrary<String> real =
        oneOf(
            reals().map(String::valueOf),
            reals().map(Double::toHexString),
            Combinators.combine(
                    signs,
                    oneOf(
                        Arbitraries.of(
                            "inf",
                            "INFINITY",
                            "infin",
                            "nan",
                            "nab",
                            "1e",
                            "1e+",
                            ".",
                            ".5",
                            "5.",
                            "0x",
                            "0x.",
                            "0x.8",
                            "0x1p",
                            "1e999"),
                        strings().withChars("0019.eExp-").ofMaxLength(8)))
                .as(String::concat));
    Arbitrary<String> text = strings().withChars("abcz-]^1 ,%\n").ofMaxLength(8);
    return oneOf(
        List.of(
            field(
                Arbitraries.of("", "h", "hh", "l", "ll", "z", "j"),
                Arbitraries.of("d", "i", "u", "o", "x", "X"),
                whole),
            field(Arbitraries.of("", "l"), Arbitraries.of("f", "e", "g", "a", "E"), real),
            field(
                Arbitraries.of(""),
                Arbitraries.of(
                    "s", "c", "[a-c]", "[^,]", "[]a]", "[^]\n]", "[a-]", "[-z1]", "[0-9^]"),
                text),
            field(
                just("l"),
                Arbitraries.of("s", "c"),
                oneOf(
                    wideText().map(ByteStrings::of),
                    strings()
                        .withChars("a \u0080\u009f\u00a0\u00c1\u00c3\u00e0\u00ed\u00f0\u00fe")
                        .ofMaxLength(6))),
            wideText().map(input -> new Field("%*3l[^,]", "", ByteStrings.of(input))),
            field(
                Arbitraries.of(""),
                Arbitraries.of("d", "f", "p"),
                oneOf(text, whole, just("(nil)"))),
            Arbitraries.of(
                new Field("%n", "i", ""),
                new Field("%hhn", "b", ""),
                new Field(" ", "", "\t\n"),
                new Field(" ", "", ""),
                new Field(",", "", ","),
                new Field(",", "", " ,"),
                new Field("%%", "", " %"))));
  }

  private static Arbitrary<Field> field(
      Arbitrary<String> lengths, Arbitrary<String> conversions, Arbitrary<String> inputs) {
    return Combinators.combine(
            Arbitraries.of("", "", "", "*"),
            oneOf(just(""), integers().between(1, 9).map(String::valueOf)),
            lengths,
            conversions,
            Arbitraries.of("", " ", " ", "\n\t"),
            inputs)
        .as(
            (star, width, length, conversion, gap, input) ->
                new Field(
                    "%" + star + width + length + conversion,
                    star.isEmpty() ? type(length, conversion.charAt(0)) : "",
                    gap + input));
  }
}
