package dev.inodium.grader;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.inodium.conformance.Backend;
import dev.inodium.generator.session.PrintedResult;
import dev.inodium.generator.session.Session;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.Errno;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one script on a model and on the emulator, and finds the first answer that cannot be
 * accepted.
 */
final class AnswerChecker {
  /** Stands in for a descriptor that the model never gave out. */
  private static final int NEVER_OPEN = 999;

  private final CourseTopic area;
  private final boolean strict;
  private final ModelUnderTest model;
  private final Map<Integer, UnixProcess> processes = new HashMap<>();

  /**
   * For each process, the model's number for each open descriptor. Only one topic is about the
   * numbers.
   */
  private final Map<Integer, Map<Integer, Integer>> descriptors = new HashMap<>();

  private final Map<JsonElement, JsonElement> theirInodes = new HashMap<>();
  private final Map<JsonElement, JsonElement> ourInodes = new HashMap<>();

  AnswerChecker(CourseTopic area, boolean strict, ModelUnderTest model) {
    this.area = area;
    this.strict = strict;
    this.model = model;
  }

  /** Tells {@code answered} of each call that got a proper answer, right or wrong. */
  Optional<WrongAnswer> run(
      List<Step> steps, Duration patience, BiConsumer<Step, Answer> answered) {
    List<Step> made = new ArrayList<>();
    List<String> results = new ArrayList<>();
    try (Session reference = new Session(Backend.emulator().boot(SystemConfig.SCRIPT))) {
      processes.put(1, reference.system().init());
      descriptors.put(1, new HashMap<>(Map.of(0, 0, 1, 1, 2, 2)));
      model.reset();
      for (Step step : steps) {
        if (reference.objection(step).isEmpty()
            && (!model.isProvider() || suitsProviders(step.call()))) {
          PrintedResult expected = reference.perform(step);
          made.add(step);
          results.add(expected.text());
          ModelUnderTest.Reply reply = model.ask(translated(step), patience);
          answered.accept(step, reply.answer());
          String wrong = difference(step, expected, reply.answer());
          if (wrong != null) {
            String actual =
                reply.answer() instanceof Answer.Trouble trouble
                    ? "no result: " + trouble.message()
                    : reply.text();
            return Optional.of(
                new WrongAnswer(
                    made,
                    results,
                    actual,
                    model.debugLines(),
                    expected.result() instanceof Result.Failure failure ? failure.reason() : "",
                    symptom(step, expected, reply.answer(), wrong),
                    null));
          }
        }
      }
      return Optional.empty();
    } catch (Misbehaviour e) {
      return Optional.of(
          new WrongAnswer(
              made,
              results,
              "no result: " + e.getMessage(),
              model.debugLines(),
              "",
              e.kind + (made.isEmpty() ? "" : " in " + made.get(made.size() - 1).call().name()),
              e.kind));
    }
  }

  /**
   * One wrong error in the walking of paths shows in every call that has a path, so there the rule
   * names the cause and not the call.
   */
  private static String symptom(Step step, PrintedResult expected, Answer actual, String wrong) {
    return expected.result() instanceof Result.Failure ours
            && actual instanceof Answer.Failure theirs
            && !theirs.errno().equals("ENOSYS")
        ? "gives "
            + theirs.errno()
            + " where "
            + ours.reason().replaceAll("\"[^\"]*\"|the root directory|\\d+", "")
        : step.call().name() + " " + wrong;
  }

  /**
   * A {@code Path} drops a trailing slash and takes the empty path for ".", and a channel cannot
   * both read and append.
   */
  private static boolean suitsProviders(Call call) {
    return call.paths().stream().noneMatch(path -> path.isEmpty() || path.hasTrailingSlash())
        && call.arguments().stream()
            .noneMatch(
                argument ->
                    argument instanceof OpenFlags flags
                        && flags.readable()
                        && (flags.has(O_APPEND) || (flags.has(O_CREAT) && !flags.writable())));
  }

  private Step translated(Step step) {
    if (area == CourseTopic.DUP || step.call().parameterNames().indexOf("fd") != 0) {
      return step;
    }
    Map<Integer, Integer> theirs = descriptorsOf(step);
    int fd = step.call().argument(0, Integer.class);
    return new Step(
        step.pid(),
        step.call()
            .withArgument(0, theirs.getOrDefault(fd, theirs.containsValue(fd) ? NEVER_OPEN : fd)));
  }

  /** What is wrong with the answer, in a few words, or null if nothing is. */
  private @Nullable String difference(Step step, PrintedResult expected, Answer actual) {
    if (actual instanceof Answer.Trouble trouble) {
      return "reports " + trouble.message().replaceAll("\\d+", "");
    }
    if (actual.equals(new Answer.Failure("ENOSYS"))) {
      return "is missing";
    }
    if (expected.result() instanceof Result.Failure failure) {
      return actual instanceof Answer.Failure theirs
              && isAllowed(step, failure.errno(), theirs.errno())
          ? null
          : "should give " + failure.errno();
    }
    if (!(expected.result() instanceof Result.Success success)) {
      return actual instanceof Answer.Blocked ? null : "should wait";
    }
    if (!(actual instanceof Answer.Value value)) {
      return actual instanceof Answer.Failure theirs
          ? "should not give " + theirs.errno()
          : "should not wait";
    }
    keepUp(step, success.value());
    JsonElement wanted = ((Answer.Value) Answer.ofText(expected.text()).orElseThrow()).value();
    if (step.call().name().matches("open|pipe2") && area != CourseTopic.DUP) {
      return adopt(step, wanted, value.value()) ? null : "gives a bad descriptor";
    }
    if (wanted instanceof JsonObject fields && value.value() instanceof JsonObject theirs) {
      return fields.keySet().stream()
          .filter(field -> !agrees(field, fields, theirs))
          .findFirst()
          .filter(field -> !isAnotherConflict(step, theirs))
          .map(field -> "gives a wrong " + field)
          .orElse(null);
    }
    return wanted.equals(value.value()) || isSameInAnyOrder(wanted, value.value())
        ? null
        : "gives a wrong value";
  }

  private void keepUp(Step step, Object result) {
    if (result instanceof UnixProcess child) {
      processes.put(child.pid(), child);
      descriptors.put(child.pid(), new HashMap<>(descriptorsOf(step)));
    }
    if (step.call().name().equals("close")) {
      descriptorsOf(step).remove(step.call().argument(0, Integer.class));
    }
    // A model may use the number of a removed inode again.
    if (step.call().name().equals("unlink")) {
      ourInodes.clear();
    }
  }

  private boolean isAllowed(Step step, Errno linux, String theirs) {
    String name = theirs.equals("EWOULDBLOCK") ? "EAGAIN" : theirs;
    if (name.equals(linux.name()) || (model.isProvider() && name.equals("EIO"))) {
      return true;
    }
    return !strict
        && !step.call().name().equals("resume")
        && PosixAlternatives.of(processOf(step), step.call(), linux).stream()
            .anyMatch(errno -> errno.name().equals(name));
  }

  /** Takes any number that is not in use for a new descriptor. A model need not have 0 to 2. */
  private boolean adopt(Step step, JsonElement wanted, JsonElement given) {
    if (wanted instanceof JsonArray ends) {
      return given instanceof JsonArray theirs
          && theirs.size() == 2
          && adopt(step, ends.get(0), theirs.get(0))
          && adopt(step, ends.get(1), theirs.get(1));
    }
    Map<Integer, Integer> theirs = descriptorsOf(step);
    theirs.keySet().removeIf(fd -> fd <= 2);
    return given.toString().matches("\\d{1,9}")
        && !theirs.containsValue(given.getAsInt())
        && theirs.put(wanted.getAsInt(), given.getAsInt()) == null;
  }

  private boolean agrees(String field, JsonObject ours, JsonObject theirs) {
    JsonElement wanted = ours.get(field);
    JsonElement given = theirs.get(field);
    // A provider's size of a link is unspecified.
    if (!area.judges(field)
        || (field.equals("size")
            && model.isProvider()
            && ours.get("type").getAsString().equals("lnk"))) {
      return true;
    }
    if (given != null && field.equals("ino")) {
      return theirInodes.computeIfAbsent(wanted, key -> given).equals(given)
          && ourInodes.computeIfAbsent(given, key -> wanted).equals(wanted);
    }
    return wanted.equals(given);
  }

  /** Of several locks in the way, F_GETLK may report any. */
  private boolean isAnotherConflict(Step step, JsonObject claimed) {
    if (strict
        || !step.call().name().equals("F_GETLK")
        || !String.valueOf(claimed.get("start")).matches("\\d{1,9}")) {
      return false;
    }
    LockRequest asked = step.call().argument(1, LockRequest.class);
    long probe = Math.max(asked.start(), claimed.get("start").getAsLong());
    Call narrowed = step.call().withArgument(1, LockRequest.of(asked.type(), probe, 1));
    return (asked.len() == 0 || probe < asked.start() + asked.len())
        && Answer.ofText(new ResultPrinter().print(narrowed, narrowed.invoke(processOf(step))))
            .equals(Optional.of(new Answer.Value(claimed)))
        && claimed.has("pid");
  }

  private static boolean isSameInAnyOrder(JsonElement wanted, JsonElement given) {
    return wanted instanceof JsonArray names
        && given instanceof JsonArray theirs
        && names.size() == theirs.size()
        && theirs.asList().containsAll(names.asList());
  }

  private Map<Integer, Integer> descriptorsOf(Step step) {
    return requireNonNull(descriptors.get(step.pid()));
  }

  private UnixProcess processOf(Step step) {
    return requireNonNull(processes.get(step.pid()));
  }
}
