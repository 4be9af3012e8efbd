package dev.inodium.libc;

import static net.jqwik.api.Arbitraries.integers;
import static net.jqwik.api.Arbitraries.oneOf;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Sequences of calls on one stream, kept to those whose behaviour C or POSIX defines. */
final class StreamCases {
  private static final Set<String> READS =
      Set.of("fgetc", "ungetc", "fgets", "getline", "fread", "fscanf");
  private static final Set<String> WRITES = Set.of("fputc", "fputs", "fwrite", "fprintf");

  private StreamCases() {}

  static boolean isStreamOp(Op op) {
    return !op.is("ftw")
        && (op.name().startsWith("f")
            || op.is("ungetc", "getline", "rewind", "clearerr", "setvbuf"));
  }

  static Arbitrary<List<Op>> all() {
    Arbitrary<Op> file = text().map(text -> Op.of("create", "/f", text));
    Arbitrary<Op> open =
        oneOf(
            modes().map(mode -> Op.of("fopen", "/f", mode)),
            Arbitraries.of("r+", "w+", "a+").map(mode -> Op.of("fopen", "/f", mode)),
            Combinators.combine(
                    Arbitraries.of("r", "w", "a", "r+", "w+", "a+"),
                    Arbitraries.of(0, 1, 2, 2, 2, 02002))
                .as((mode, flags) -> Op.of("fdopen", "/f", mode, flags)));
    Arbitrary<Op> buffering =
        Combinators.combine(
                Arbitraries.of(0, 1, 2), Arbitraries.of(0, 0, 1, 7, 16, 128, 200, 256, 8192))
            .as((mode, size) -> Op.of("setvbuf", mode, size));
    return Combinators.combine(
            file,
            open,
            buffering.optional(0.6),
            sizes().map(size -> Op.of("limit", size)).optional(0.25),
            steps()
                .list()
                .ofMinSize(1)
                .ofMaxSize(40)
                .withSizeDistribution(net.jqwik.api.RandomDistribution.uniform()))
        .as(
            (create, opening, setvbuf, limit, steps) -> {
              List<Op> ops = new ArrayList<>(List.of(create, opening));
              setvbuf.ifPresent(ops::add);
              limit.ifPresent(ops::add);
              ops.addAll(defined(opening, steps));
              ops.add(Op.of("fclose"));
              return ops;
            });
  }

  private static Arbitrary<String> modes() {
    return Combinators.combine(
            Arbitraries.of("r", "w", "a"),
            Arbitraries.of("", "", "+", "+", "b", "b+", "+b", "e", "+e", "+x", "q"))
        .as(String::concat);
  }

  private static Arbitrary<Integer> sizes() {
    return oneOf(
        integers().between(0, 20),
        integers().between(0, 300),
        integers().between(4090, 4100),
        integers().between(0, 13_000));
  }

  private static Arbitrary<String> text() {
    return Combinators.combine(sizes(), Arbitraries.of(3, 40, 5000), integers().between(0, 99))
        .as(
            (size, line, seed) -> {
              Random random = new Random(seed);
              StringBuilder text = new StringBuilder();
              while (text.length() < size) {
                text.append(
                    random.nextInt(line) == 0
                        ? '\n'
                        : "abcdef 0123456789".charAt(random.nextInt(17)));
              }
              return text.toString();
            });
  }

  private static Arbitrary<Op> steps() {
    Arbitrary<Op> plain =
        Arbitraries.of(
                "fgetc",
                "getline",
                "ftell",
                "fgetpos",
                "fsetpos",
                "rewind",
                "clearerr",
                "fwide",
                "fflush",
                "fflushall")
            .map(Op::of);
    return oneOf(
        List.of(
            plain,
            plain,
            plain,
            Arbitraries.of(10, 65, 0, 255, 300).map(c -> Op.of("fputc", c)),
            text().map(text -> Op.of("fputs", text)),
            Combinators.combine(text(), Arbitraries.of(1, 1, 3, 100))
                .as((text, size) -> Op.of("fwrite", text, size)),
            Combinators.combine(text(), integers())
                .as((text, n) -> Op.of("fprintf", "<%s> %6d\n", text, n)),
            Arbitraries.of(-1, 10, 90, 200).map(c -> Op.of("ungetc", c)),
            sizes().map(size -> Op.of("fgets", size + 2)),
            sizes().map(size -> Op.of("fread", size)),
            Combinators.combine(sizes(), Arbitraries.of(1, 1, -1), Arbitraries.of(0, 1, 2))
                .as((size, sign, whence) -> Op.of("fseek", size * sign, whence)),
            oneOf(
                Arbitraries.of(0, 1, 1).map(flushes -> Op.of("fork", flushes)),
                modes().map(mode -> Op.of("freopen", "/f", mode)),
                modes().map(mode -> Op.of("freopennull", mode)),
                plain)));
  }

  /**
   * Adds the seek or flush that C demands between reading and writing, and drops what would be
   * undefined.
   */
  private static List<Op> defined(Op opening, List<Op> steps) {
    List<Op> ops = new ArrayList<>();
    boolean reading = false;
    boolean writing = false;
    boolean pushed = false;
    boolean marked = false;
    for (Op op : steps) {
      if (op.is("freopennull") && !allows(opening, op.text(0))) {
        continue;
      }
      boolean mayFail = op.is("fseek") && op.number(0) < 0;
      if ((op.is("fsetpos") && !marked)
          || (pushed && (mayFail || op.is("fflush", "fork", "freopen", "freopennull")))) {
        continue;
      }
      if (writing && READS.contains(op.name())) {
        ops.add(ops.size() % 2 == 0 ? Op.of("fflush") : Op.of("fseek", 0, 1));
      } else if (reading && WRITES.contains(op.name())) {
        ops.add(Op.of("fseek", 0, 1));
        pushed = false;
      }
      ops.add(op);
      if (op.is("fork") && op.number(0) == 1) {
        // The child's exit may move the shared offset, and POSIX then demands a seek.
        ops.addAll(List.of(Op.of("fflush"), Op.of("rewind")));
      }
      if (READS.contains(op.name()) || WRITES.contains(op.name())) {
        reading = READS.contains(op.name());
        writing = !reading;
      } else if (op.is("fseek", "fsetpos", "rewind", "freopen", "freopennull") && !mayFail) {
        reading = false;
        writing = false;
        pushed = false;
      }
      pushed |= op.is("ungetc");
      marked = (marked || op.is("fgetpos")) && !op.is("freopen", "freopennull");
    }
    return ops;
  }

  /**
   * POSIX lets freopen(NULL) refuse a mode that the descriptor does not allow; see docs/libc.md.
   */
  private static boolean allows(Op opening, String mode) {
    int needed = mode.contains("+") ? 2 : mode.startsWith("r") ? 0 : 1;
    return opening.is("fopen") || (opening.number(2) & 3) == 2 || opening.number(2) == needed;
  }
}
