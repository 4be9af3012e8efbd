package dev.inodium.grader;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.inodium.grader.WrongAnswer.Kind;
import dev.inodium.grader.protocol.Answer;
import dev.inodium.vfs.notation.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Runs one script on a model, and finds what is wrong with the first answer that is not right. */
final class AnswerChecker {
  private final Terms terms;
  private final ModelUnderTest model;
  private final Descriptors descriptors = new Descriptors();
  private final Map<JsonElement, JsonElement> theirInodes = new HashMap<>();
  private final Map<JsonElement, JsonElement> ourInodes = new HashMap<>();
  private final List<WrongAnswer> faults = new ArrayList<>();
  private List<Expected> made = List.of();

  /** Set by an answer that POSIX allows, after which the model's state is not the emulator's. */
  private boolean hasGoneItsOwnWay;

  AnswerChecker(Terms terms, ModelUnderTest model) {
    this.terms = terms;
    this.model = model;
  }

  /**
   * Gives several faults only for several fields of one answer. Tells {@code answered} of each call
   * that got a proper answer, right or wrong.
   */
  List<WrongAnswer> run(
      List<Expected> script, Duration patience, BiConsumer<Step, Answer> answered) {
    try {
      model.reset();
      while (made.size() < script.size() && faults.isEmpty() && !hasGoneItsOwnWay) {
        Expected expected = script.get(made.size());
        made = script.subList(0, made.size() + 1);
        ModelUnderTest.Reply reply = model.ask(descriptors.translated(expected.step()), patience);
        answered.accept(expected.step(), reply.answer());
        judge(expected, reply);
      }
      return faults;
    } catch (Misbehaviour e) {
      return List.of(
          new WrongAnswer(
              made,
              Kind.NO_RESULT,
              e.kind.toString(),
              made.isEmpty() ? "0, for reset()" : made.get(made.size() - 1).text(),
              "no result: " + e.getMessage(),
              model.debugLines(),
              e.kind));
    }
  }

  private void judge(Expected expected, ModelUnderTest.Reply reply) {
    Answer actual = reply.answer();
    if (actual instanceof Answer.Trouble trouble) {
      fault(
          Kind.NO_RESULT,
          trouble.message().replaceAll("\\d+|'[^']*'|\"[^\"]*\"", ""),
          expected.text(),
          "no result: " + trouble.message());
    } else if (expected.answer() instanceof Answer.Value ours
        && actual instanceof Answer.Value theirs) {
      keepUp(expected, ours.value());
      judgeValue(expected, ours.value(), theirs.value(), reply.text());
    } else if (!expected.answer().equals(actual)) {
      if (actual.equals(new Answer.Failure("ENOSYS"))) {
        fault(Kind.MISSING, expected.step().call().name(), expected.text(), reply.text());
      } else if (!(actual instanceof Answer.Failure failure && isAllowed(expected, failure))) {
        fault(
            Kind.OUTCOME,
            outcome(actual)
                + " in place of "
                + (expected.fails() ? expected.condition() : outcome(expected.answer())),
            expected.text(),
            reply.text());
      }
    }
  }

  private static String outcome(Answer answer) {
    return answer instanceof Answer.Failure failure
        ? failure.errno()
        : answer instanceof Answer.Blocked ? "waiting" : "success";
  }

  private boolean isAllowed(Expected expected, Answer.Failure theirs) {
    String errno = theirs.errno().equals("EWOULDBLOCK") ? "EAGAIN" : theirs.errno();
    if (!expected.fails()) {
      hasGoneItsOwnWay = !terms.strict() && new Latitude(made).allowsRefusal(errno);
      return hasGoneItsOwnWay;
    }
    return expected.answer().equals(new Answer.Failure(errno))
        || (terms.provider() && errno.equals("EIO"))
        || (!terms.strict() && new Latitude(made).allowsError(errno));
  }

  private void keepUp(Expected expected, JsonElement result) {
    Step step = expected.step();
    switch (expected.call()) {
      case "fork" -> descriptors.forked(step.pid(), result.getAsInt());
      case "close" -> descriptors.closed(step.pid(), step.call().argument(0, Integer.class));
      // A model may use the number of a removed inode again.
      case "unlink", "unlinkat", "rmdir", "rename", "renameat", "renameat2" -> ourInodes.clear();
      default -> {}
    }
  }

  private void judgeValue(Expected expected, JsonElement ours, JsonElement theirs, String text) {
    if (Descriptors.areMadeBy(expected.call())) {
      // Only one topic is about the numbers.
      if (!descriptors.adopt(expected, ours, theirs)
          || (terms.topic() == CourseTopic.DUP && !ours.equals(theirs))) {
        fault(Kind.NUMBER, "", expected.text(), text);
      }
    } else if (ours instanceof JsonObject fields && theirs instanceof JsonObject given) {
      judgeFields(expected, fields, given, text);
    } else if (!ours.equals(theirs)
        && !(expected.call().matches("listdir|getdents|f?listxattr")
            && isSameInAnyOrder(ours, theirs))) {
      fault(Kind.VALUE, "", expected.text(), text);
    }
  }

  private void judgeFields(Expected expected, JsonObject ours, JsonObject theirs, String text) {
    // The size comes first, since a call that has not done its work explains the other fields.
    List<String> wrong =
        ours.keySet().stream()
            .filter(field -> !agrees(field, ours, theirs))
            .sorted(Comparator.comparing(field -> !field.equals("size")))
            .toList();
    if (wrong.isEmpty()) {
      return;
    }
    if (expected.call().endsWith("GETLK")) {
      if (terms.strict() || !new Latitude(made).allowsLock(theirs)) {
        fault(Kind.VALUE, "", expected.text(), text);
      }
      return;
    }
    // The other fields of another kind of file say nothing new.
    for (String field : wrong.contains("type") ? List.of("type") : wrong) {
      fault(
          Kind.FIELD,
          field,
          only(field, expected.call(), ours),
          only(field, expected.call(), theirs));
    }
  }

  private static String only(String field, String call, JsonObject fields) {
    if (!fields.has(field)) {
      return "{...} without " + field;
    }
    JsonObject one = new JsonObject();
    one.add(field, fields.get(field));
    String text = new Answer.Value(one).toText(call).orElse(one.toString());
    return text.substring(0, text.length() - 1) + ", ...}";
  }

  private boolean agrees(String field, JsonObject ours, JsonObject theirs) {
    JsonElement wanted = ours.get(field);
    JsonElement given = theirs.get(field);
    // A provider's size of a link is unspecified.
    if (!terms.topic().judges(field)
        || (field.equals("size")
            && terms.provider()
            && ours.get("type").getAsString().equals("lnk"))) {
      return true;
    }
    if (given != null && field.equals("ino")) {
      return theirInodes.computeIfAbsent(wanted, key -> given).equals(given)
          && ourInodes.computeIfAbsent(given, key -> wanted).equals(wanted);
    }
    return wanted.equals(given) || (!terms.strict() && new Latitude(made).leavesOpen(field, ours));
  }

  private static boolean isSameInAnyOrder(JsonElement wanted, JsonElement given) {
    return wanted instanceof JsonArray names
        && given instanceof JsonArray theirs
        && names.size() == theirs.size()
        && theirs.asList().containsAll(names.asList());
  }

  private void fault(Kind kind, String detail, String wanted, String actual) {
    faults.add(new WrongAnswer(made, kind, detail, wanted, actual, model.debugLines(), null));
  }
}
