package dev.inodium.grader;

import static dev.inodium.vfs.Whence.SEEK_CUR;

import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Traces each of a model's faults to a cause, so that a bug is charged to one topic. */
final class Diagnosis {
  private final Set<Topic> graded;
  private final Shrinker shrinker;
  private final ImplementedCalls implemented;
  private final List<Cause> causes = new ArrayList<>();

  /** Those of the instructor's scripts and of failed resets, which explain no others. */
  private final List<Cause> untraced = new ArrayList<>();

  private final Map<CourseTopic, Topic> standIns = new EnumMap<>(CourseTopic.class);
  private boolean ranOutOfBudget;

  Diagnosis(Set<Topic> graded, Shrinker shrinker, ImplementedCalls implemented) {
    this.graded = graded;
    this.shrinker = shrinker;
    this.implemented = implemented;
  }

  /**
   * Once every case has been explained, traces each cause that is only a sign of one in another
   * topic to that one, and returns the others.
   */
  List<Cause> settle(Map<Topic, List<Case>> cases) {
    List<Cause> plainFirst =
        causes.stream()
            .sorted(
                Comparator.comparing((Cause cause) -> Blame.level(cause.topic))
                    .thenComparing(Cause::reach)
                    .thenComparing(cause -> cause.essence.script().size()))
            .toList();
    Map<String, Cause> broken = brokenFeatures(cases, plainFirst);
    for (int i = 0; i < plainFirst.size(); i++) {
      Cause cause = plainFirst.get(i);
      Stream.concat(
              plainFirst.subList(0, i).stream().filter(plain -> Kinship.explains(plain, cause)),
              cause.features.stream()
                  .filter(any -> cause.essence.kind() != WrongAnswer.Kind.MISSING)
                  .sorted()
                  .flatMap(feature -> Stream.ofNullable(broken.get(feature))))
          .map(Cause::root)
          .filter(root -> root.topic != cause.topic)
          .findFirst()
          .ifPresent(cause::traceTo);
    }
    return Stream.concat(causes.stream().filter(cause -> cause.root() == cause), untraced.stream())
        .toList();
  }

  /**
   * The calls and flags that are to blame in most of their own topic's cases that use them, each
   * with its plainest fault. They are as good as missing, so what needs them cannot be judged.
   */
  private static Map<String, Cause> brokenFeatures(
      Map<Topic, List<Case>> cases, List<Cause> plainFirst) {
    Map<String, Cause> broken = new HashMap<>();
    // The other basic calls are in nearly every script, whatever is wrong with it.
    Set<String> suspects =
        plainFirst.stream()
            .flatMap(cause -> cause.features.stream())
            .filter(
                feature -> Features.owner(feature).isPresent() || feature.matches("fork|unlink"))
            .collect(Collectors.toSet());
    for (String feature : suspects) {
      CourseTopic owner = Blame.homeOf(feature);
      List<Cause> own =
          plainFirst.stream()
              .filter(cause -> cause.topic == owner && cause.features.contains(feature))
              .toList();
      List<Case> using =
          cases.getOrDefault(owner, List.of()).stream()
              .filter(test -> test.kind() != Case.Kind.WALK && test.needs().isEmpty())
              .filter(test -> Features.of(Expected.steps(test.script())).contains(feature))
              .toList();
      long failing =
          using.stream()
              .filter(test -> own.stream().anyMatch(cause -> cause.showsIn(test)))
              .count();
      if (2 * failing > using.size()) {
        broken.put(feature, own.get(0));
      }
    }
    return broken;
  }

  boolean ranOutOfBudget() {
    return ranOutOfBudget;
  }

  /** Gives the cause of each of the faults of one case, in their order. */
  List<Cause> explain(Case test, Terms terms, List<WrongAnswer> faults) {
    List<Cause> found = new ArrayList<>();
    for (WrongAnswer fault : faults) {
      Cause cause = causeOf(test, terms, fault, found);
      cause.sightings.add(new Cause.Sighting(test, fault));
      found.add(cause);
    }
    return found;
  }

  private Cause causeOf(Case test, Terms terms, WrongAnswer fault, List<Cause> earlier) {
    if (test.topic() instanceof CustomTopic || fault.script().isEmpty()) {
      Cause asItStands = new Cause(test.topic(), fault, terms);
      untraced.add(asItStands);
      return asItStands;
    }
    if (fault.kind() == WrongAnswer.Kind.MISSING && !implemented.has(fault.call())) {
      return causes.stream()
          .filter(known -> known.essence.hasSymptomOf(fault))
          .findFirst()
          .orElseGet(
              () ->
                  add(
                      new Cause(
                          payer(Blame.homeOf(fault.last().call()), test),
                          shrinker.essence(terms, fault),
                          terms)));
    }
    Optional<Cause> ofTwin =
        causes.stream().filter(known -> known.showsAlike(test, fault)).findFirst();
    if (ofTwin.isPresent()) {
      return ofTwin.get();
    }
    // Shrinking is dear. The rules have been through it, and most of what walks find is the same.
    boolean canShrink = shrinker.hasBudgetFor(fault);
    Optional<Cause> likely =
        causes.stream()
            .filter(
                known ->
                    fault.wasSlow() ? known.essence.hasSymptomOf(fault) : known.couldExplain(fault))
            .min(Comparator.comparing(known -> known.topic != test.topic()))
            .filter(
                known ->
                    test.kind() == Case.Kind.WALK || !canShrink || diesAlike(known.essence, fault));
    if (likely.isPresent()) {
      return likely.get();
    }
    Cause traced = trace(test, terms, fault);
    return earlier.stream()
        .filter(cause -> leadsTo(cause, traced))
        .findFirst()
        .or(
            () ->
                causes.stream()
                    .filter(known -> known.topic == traced.topic)
                    .filter(known -> known.couldExplain(traced.essence))
                    .findFirst())
        .orElseGet(() -> add(traced));
  }

  /** Each try would cost a restart. */
  private static boolean diesAlike(WrongAnswer known, WrongAnswer fault) {
    return fault.misbehaviour() != null
        && known.call().equals(fault.call())
        && (known.missesErrorOf(fault) || !(known.last().fails() || fault.last().fails()));
  }

  private Cause trace(Case test, Terms terms, WrongAnswer fault) {
    WrongAnswer essence = shrinker.essence(terms, fault);
    // An earlier call may have done harm that only the last one brought to light.
    Terms probing =
        essence.script().size() > 1 && dependsOnModes(essence)
            ? new Terms(CourseTopic.PERMISSIONS, terms.strict(), terms.provider())
            : terms;
    int last = essence.script().size() - 1;
    Optional<WrongAnswer> deeper =
        harmAfter(last, probing, essence)
            // A wrong field is the work of the step before, which may have had a wrong start.
            .or(
                () ->
                    essence.kind() == WrongAnswer.Kind.FIELD
                        ? harmAfter(last - 1, probing, essence)
                        : Optional.empty());
    WrongAnswer root = deeper.map(harm -> shrinker.essence(probing, harm)).orElse(essence);
    ranOutOfBudget |= !shrinker.hasBudgetFor(root);
    return new Cause(
        shrinker.hasBudgetFor(root) ? payer(Blame.of(root), test) : test.topic(),
        root,
        deeper.isPresent() ? probing : terms);
  }

  private static boolean dependsOnModes(WrongAnswer fault) {
    return fault.isInField("mode", "uid", "gid")
        || (fault.wanted() + fault.actual()).matches(".*(EACCES|EPERM).*");
  }

  /** Looks at each file of the script once so many of its steps have been made. */
  private Optional<WrongAnswer> harmAfter(int kept, Terms terms, WrongAnswer fault) {
    List<Step> before = fault.steps().subList(0, Math.max(0, kept));
    return fault.steps().stream()
        .flatMap(step -> looksAt(step.call()).map(call -> new Step(step.pid(), call)))
        .distinct()
        .takeWhile(any -> !before.isEmpty() && shrinker.hasBudgetFor(fault))
        .map(look -> Stream.concat(before.stream(), Stream.of(look)).toList())
        .filter(steps -> !steps.equals(fault.steps()))
        .flatMap(
            steps ->
                shrinker
                    .faultIn(terms, steps, found -> isHarm(found, dependsOnModes(fault)))
                    .stream())
        .findFirst();
  }

  private static Stream<Call> looksAt(Call call) {
    Stream<Call> onDescriptors =
        IntStream.range(0, call.arguments().size())
            .filter(i -> call.parameterNames().get(i).matches("(new)?fd"))
            .mapToObj(call.arguments()::get)
            .flatMap(fd -> Stream.of(Call.of("fstat", fd), Call.of("lseek", fd, 0L, SEEK_CUR)));
    return Stream.concat(onDescriptors, call.paths().stream().map(path -> Call.of("stat", path)));
  }

  /** Whether the state is wrong, and not just the way in which the model tells of it. */
  private static boolean isHarm(WrongAnswer fault, boolean modesMatter) {
    return switch (fault.kind()) {
      case FIELD ->
          fault.isInField("type", "size") || (modesMatter && fault.isInField("mode", "uid", "gid"));
      case VALUE -> true;
      case OUTCOME -> fault.last().fails() != fault.actual().startsWith("-1 ");
      case MISSING, NUMBER, NO_RESULT -> false;
    };
  }

  /**
   * Whether, in one case, a later fault needs the very calls that have been seen to leave a wrong
   * state: a truncation that does nothing sets no time either.
   */
  private static boolean leadsTo(Cause earlier, Cause later) {
    List<Step> steps = earlier.essence.steps();
    if (earlier.topic == later.topic || steps.isEmpty() || !isHarm(earlier.essence, false)) {
      return false;
    }
    Set<String> changes = Features.of(steps);
    changes.remove(earlier.essence.call());
    if (changes.stream().anyMatch(feature -> Features.owner(feature).isPresent())) {
      changes.removeIf(feature -> Features.owner(feature).isEmpty());
    }
    return earlier.essence.call().endsWith("stat")
        && !changes.isEmpty()
        && later.features.containsAll(changes);
  }

  /** A topic that is not graded cannot pay, so the first that its fault gets in the way of does. */
  private Topic payer(CourseTopic blamed, Case test) {
    return graded.contains(blamed)
        ? blamed
        : standIns.computeIfAbsent(blamed, ungraded -> test.topic());
  }

  private Cause add(Cause cause) {
    causes.add(cause);
    return cause;
  }
}
