package dev.inodium.grader;

import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Puts cases to one model, and sees that a model that misbehaves does not hold up a class. Its
 * limits count events, but for the rubric's total time, so that marks repeat.
 */
final class Examiner {
  private static final int STRIKES = 2;
  private static final int MOST_TIMEOUTS = 12;
  private static final int MOST_RESTARTS = 200;

  private final Rubric rubric;
  private final ModelUnderTest model;
  private final long deadline;
  private final ImplementedCalls implemented = new ImplementedCalls();
  private final Map<String, List<WrongAnswer>> strikes = new HashMap<>();
  private boolean started;
  private int failedStarts;
  private int timeouts;
  private int restarts;

  Examiner(Rubric rubric, ModelUnderTest model) {
    this.rubric = rubric;
    this.model = model;
    this.deadline = System.nanoTime() + rubric.totalTime().toNanos();
  }

  /** Starts the model, which shows what kind it is. Gives what went wrong, if anything did. */
  Optional<WrongAnswer> start() {
    return run(new Terms(CourseTopic.PATHS, false, false), List.of()).stream().findFirst();
  }

  boolean hasStarted() {
    return started;
  }

  ImplementedCalls implemented() {
    return implemented;
  }

  /**
   * Every fault that the case shows. After one, the case is run again without that step, so that
   * the model and the emulator are in one state again and no fault hides the rest.
   */
  List<WrongAnswer> faultsIn(Case test, Terms terms) {
    List<WrongAnswer> all = new ArrayList<>();
    List<Expected> script = test.script();
    while (true) {
      List<WrongAnswer> found = runAvoidingStrikes(terms, script);
      all.addAll(found);
      if (found.isEmpty()
          || found.get(0).script().isEmpty()
          || found.get(0).wasSlow()
          // Without its resume, no rule says when a call that waits takes effect.
          || found.get(0).call().equals("resume")
          || test.topic() instanceof CustomTopic
          || reasonToGiveUp().isPresent()) {
        return all;
      }
      WrongAnswer fault = found.get(0);
      List<Step> rest = new ArrayList<>(Expected.steps(script));
      rest.remove(fault.script().size() - 1);
      if (fault.kind() == WrongAnswer.Kind.MISSING && !implemented.has(fault.call())) {
        rest.removeIf(step -> step.call().name().equals(fault.call()));
      }
      script = terms.script(rest);
    }
  }

  /** Takes it for granted that the model will misbehave where it has done so twice. */
  private List<WrongAnswer> runAvoidingStrikes(Terms terms, List<Expected> script) {
    for (int i = 0; i < script.size() && !strikes.isEmpty(); i++) {
      List<WrongAnswer> earlier = strikes.getOrDefault(situation(script.get(i)), List.of());
      if (earlier.size() >= STRIKES && isSureToRecur(earlier.get(0))) {
        List<WrongAnswer> before = run(terms, script.subList(0, i));
        WrongAnswer like = earlier.get(0);
        return before.isEmpty()
            ? List.of(
                new WrongAnswer(
                    script.subList(0, i + 1),
                    like.kind(),
                    like.detail(),
                    script.get(i).text(),
                    like.actual(),
                    like.debugLines(),
                    like.misbehaviour()))
            : before;
      }
    }
    return run(terms, script);
  }

  private String situation(Expected expected) {
    String call = expected.step().call().name();
    return expected.fails() && implemented.hasAnswered(call) ? call + expected.condition() : call;
  }

  /**
   * A call that misbehaves in one situation must still be asked in the others, if that is cheap.
   */
  private boolean isSureToRecur(WrongAnswer fault) {
    return !implemented.hasAnswered(fault.call())
        || fault.last().fails()
        || (fault.wasSlow() && Features.owner(fault.call()).isPresent());
  }

  private List<WrongAnswer> run(Terms terms, List<Expected> script) {
    List<WrongAnswer> faults = ask(terms, script, rubric.callTime());
    boolean failedToStart = faults.stream().anyMatch(fault -> fault.script().isEmpty());
    failedStarts = failedToStart ? failedStarts + 1 : 0;
    started |= !failedToStart;
    for (WrongAnswer fault : faults) {
      if (fault.misbehaviour() != null) {
        restarts++;
        timeouts += fault.wasSlow() ? 1 : 0;
        if (!failedToStart) {
          strikes.computeIfAbsent(situation(fault.last()), any -> new ArrayList<>()).add(fault);
        }
      }
    }
    return faults;
  }

  /** Runs a script that counts against no limit but the total time. */
  List<WrongAnswer> ask(Terms terms, List<Expected> script, Duration patience) {
    return new AnswerChecker(terms, model).run(script, patience, implemented::note);
  }

  Optional<String> reasonToGiveUp() {
    if (failedStarts > STRIKES || (failedStarts == STRIKES && implemented.isEmpty())) {
      return Optional.of("The model did not start");
    }
    if (timeouts >= MOST_TIMEOUTS) {
      return Optional.of("The model was too slow or too large " + timeouts + " times");
    }
    if (restarts >= MOST_RESTARTS) {
      return Optional.of("The model had to be restarted " + restarts + " times");
    }
    return isOverdue()
        ? Optional.of("The model used up its " + rubric.totalTime().toSeconds() + " seconds")
        : Optional.empty();
  }

  boolean isOverdue() {
    return System.nanoTime() - deadline > 0;
  }
}
