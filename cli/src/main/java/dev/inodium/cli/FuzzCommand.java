package dev.inodium.cli;

import static java.util.Objects.requireNonNull;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostBackend;
import dev.inodium.conformance.HostFileSystem;
import dev.inodium.conformance.fuzz.Coverage;
import dev.inodium.conformance.fuzz.Differential;
import dev.inodium.conformance.fuzz.Disagreement;
import dev.inodium.conformance.survey.Comparison;
import dev.inodium.conformance.survey.Difference;
import dev.inodium.conformance.survey.Survey;
import dev.inodium.generator.Topic;
import dev.inodium.generator.script.ScriptGenerator;
import dev.inodium.shell.text.Words;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code inodium fuzz}. */
@Command(
    name = "fuzz",
    description =
        "Generate scripts, run them on the emulator and on this machine's kernel, and shrink the"
            + " first on which they disagree.",
    footer = {
      "",
      "Examples:",
      "  inodium fuzz",
      "  inodium fuzz --seed 7 --calls 1000000",
      "  inodium fuzz --time 30s --topic locks,pipes",
      "  inodium fuzz --fs ext4 --keep-going"
    })
final class FuzzCommand implements Callable<Integer> {
  private static final long USUAL_CALLS = 100_000;

  private final Streams streams;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides the scripts. The default is 1.")
  private long seed = 1;

  @Option(
      names = "--calls",
      paramLabel = "N",
      description = "Stop after this many calls. The default is 100000.")
  private @Nullable Long calls;

  @Option(
      names = "--time",
      paramLabel = "T",
      converter = Time.class,
      description = "Stop after this long instead: 500ms, 30s, 5m or 1h.")
  private @Nullable Duration time;

  @Option(
      names = "--topic",
      paramLabel = "TOPIC",
      split = ",",
      arity = "1..*",
      converter = TopicName.class,
      description = "Keep to some of: ${COMPLETION-CANDIDATES}.")
  private List<Topic> topics = new ArrayList<>();

  @Option(
      names = "--keep-going",
      description =
          "Go on after a disagreement, and at the end show a minimal script for each cause.")
  private boolean keepsGoing;

  @Mixin private FileSystemOption fileSystem = new FileSystemOption();

  FuzzCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws BadInput {
    if (calls != null && time != null) {
      throw new BadInput("inodium: give --calls or --time, not both");
    }
    if (calls != null && calls < 1) {
      throw new BadInput("inodium: --calls must be at least 1, not " + calls);
    }
    try (HostBackend host = fileSystem.start(List.of(), streams)) {
      return keepsGoing ? survey(host) : findFirst(host);
    }
  }

  private int findFirst(HostBackend host) throws BadInput {
    Differential differential = new Differential(Backend.emulator(), host);
    Coverage coverage = new Coverage();
    Optional<Disagreement> found =
        search(
            generatorFor(host),
            coverage,
            steps ->
                differential.compare(
                    steps, (step, outcome) -> coverage.add(step, outcome.result())));
    streams.print(
        found
            .map(
                first ->
                    "disagreement, with the host's results:\n\n"
                        + differential.shrink(first).toScript("The emulator"))
            .orElse("no disagreement"));
    if (found.isPresent() && host.fileSystem() != HostFileSystem.TMPFS) {
      streams.tell(
          "inodium: note: "
              + host.fileSystem()
              + " differs from tmpfs in known ways; --keep-going names them and goes on");
    }
    return found.isEmpty() ? Main.OK : Main.MISMATCH;
  }

  private int survey(HostBackend host) throws BadInput {
    Survey survey = new Survey(new Comparison(host, host.fileSystem()));
    Coverage coverage = new Coverage();
    search(
        generatorFor(host),
        coverage,
        steps -> {
          survey.add(steps, coverage::add);
          return Optional.empty();
        });
    List<Survey.Group> groups = survey.groups();
    for (Survey.Group group : groups) {
      Optional<Difference> known = group.cause().difference();
      streams.print("");
      streams.print(
          "==> "
              + (known.isPresent() ? "" : "unexplained: ")
              + group.cause().name()
              + ", in "
              + Words.count(group.scripts(), "script")
              + " <==");
      known.ifPresent(
          difference ->
              streams.print("# On " + host.fileSystem() + ", " + difference.rule() + "."));
      survey.shrink(group).toScript(host.fileSystem().toString()).lines().forEach(streams::print);
      streams.out().flush();
    }
    long unexplained =
        groups.stream().filter(group -> group.cause().difference().isEmpty()).count();
    streams.print(
        groups.isEmpty()
            ? "no disagreement"
            : "\n"
                + Words.count(groups.size(), "cause")
                + " of disagreement, "
                + unexplained
                + " unexplained");
    return groups.isEmpty() ? Main.OK : Main.MISMATCH;
  }

  private ScriptGenerator generatorFor(HostBackend host) throws BadInput {
    Set<Topic> chosen = topics.isEmpty() ? EnumSet.allOf(Topic.class) : EnumSet.copyOf(topics);
    if (!host.isPrivileged()) {
      String why = "without root the host backend has one user id and no device nodes";
      if (chosen.stream().allMatch(Topic::needsRoot)) {
        throw new BadInput(
            "inodium: " + why + ", so it cannot run " + chosen + "; the other topics work");
      }
      streams.tell("inodium: note: " + why + ", so the scripts leave those out");
    }
    if (!host.hasCurrentKernel()) {
      streams.tell(
          "inodium: note: the emulator follows Linux 6.18, and this kernel is older; docs/calls.md"
              + " lists what has changed");
    }
    return new ScriptGenerator(chosen, host.isPrivileged(), host.protections());
  }

  /**
   * Compares scripts until one gives a disagreement or the budget is spent, and reports the
   * coverage.
   */
  private Optional<Disagreement> search(
      ScriptGenerator generator,
      Coverage coverage,
      Function<List<Step>, Optional<Disagreement>> compare) {
    long mostCalls = calls != null ? calls : time != null ? Long.MAX_VALUE : USUAL_CALLS;
    long start = System.nanoTime();
    Random seeds = new Random(seed);
    Optional<Disagreement> found = Optional.empty();
    try (Progress progress = new Progress(streams)) {
      while (found.isEmpty()
          && coverage.calls() < mostCalls
          && (time == null || System.nanoTime() - start < time.toNanos())) {
        List<Step> steps = generator.generate(seeds.nextLong());
        found =
            compare.apply(
                steps.subList(0, (int) Math.min(steps.size(), mostCalls - coverage.calls())));
        progress.show(
            () ->
                "fuzzing: "
                    + Words.count(coverage.calls(), "call")
                    + ", "
                    + Words.count(coverage.errnoPairs(), "(call, errno) pair"));
      }
    }
    report(coverage);
    return found;
  }

  private void report(Coverage coverage) {
    coverage
        .outcomes()
        .forEach(
            (call, outcomes) ->
                streams.print(String.format("%-16s %s", call, String.join(" ", outcomes))));
    streams.print("");
    streams.print(
        String.format(
            Locale.ROOT,
            "seed %d: %d calls, %.1f%% of them succeeded, %d (call, errno) pairs reached",
            seed,
            coverage.calls(),
            100.0 * coverage.successes() / Math.max(1, coverage.calls()),
            coverage.errnoPairs()));
    streams.out().flush();
  }

  static final class Time implements picocli.CommandLine.ITypeConverter<Duration> {
    private static final Map<String, Long> MILLIS =
        Map.of("ms", 1L, "s", 1000L, "", 1000L, "m", 60_000L, "h", 3_600_000L);

    @Override
    public Duration convert(String text) {
      Matcher parts = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)(ms|s|m|h|)").matcher(text);
      long millis =
          parts.matches()
              ? (long)
                  (Double.parseDouble(parts.group(1)) * requireNonNull(MILLIS.get(parts.group(2))))
              : 0;
      if (millis == 0) {
        throw new TypeConversionException(
            "'" + text + "' is not a length of time; write 500ms, 30s, 5m or 1h");
      }
      return Duration.ofMillis(millis);
    }
  }

  static final class TopicName implements picocli.CommandLine.ITypeConverter<Topic> {
    @Override
    public Topic convert(String text) {
      return Stream.of(Topic.values())
          .filter(topic -> topic.name().equalsIgnoreCase(text))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "there is no topic '" + text + "'; use one of " + List.of(Topic.values())));
    }
  }
}
