package dev.inodium.conformance.survey;

import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.Stat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * One thing on which two results differ: a field if both are records, and else the whole. Each
 * needs a cause of its own, so that a known difference in one field cannot hide another.
 *
 * @param field its name, or "" for the whole result
 * @param file the emulator's status of the file that it is about, if that is known
 * @param real the host's status of that file, if the result has one
 */
record Symptom(Event event, String field, Optional<Stat> file, Optional<Stat> real) {
  private static final Pattern FIELD =
      Pattern.compile("(\\w+)=(\"(?:[^\"\\\\]++|\\\\.)*+\"|[^,}]*)");

  static List<Symptom> of(Event event) {
    if (event.agrees()) {
      return List.of();
    }
    List<Stat> emulated = Event.statuses(event.emulator());
    List<Stat> real = Event.statuses(event.host());
    List<Symptom> whole = List.of(new Symptom(event, "", event.file(), Optional.empty()));
    if (!event.succeeds()
        || !event.hostSucceeds()
        || (emulated.isEmpty() && !event.is("f?statvfs"))) {
      return whole;
    }
    List<MatchResult> ours = FIELD.matcher(event.emulator().text()).results().toList();
    List<MatchResult> theirs = FIELD.matcher(event.host().text()).results().toList();
    if (!names(ours).equals(names(theirs))) {
      return whole;
    }
    List<Symptom> symptoms = new ArrayList<>();
    int entry = 0;
    for (int i = 0; i < ours.size(); i++) {
      String name = ours.get(i).group(1);
      entry += i > 0 && name.equals("path") ? 1 : 0;
      if (!ours.get(i).group(2).equals(theirs.get(i).group(2))) {
        symptoms.add(
            emulated.isEmpty()
                ? new Symptom(event, name, event.file(), Optional.empty())
                : new Symptom(
                    event, name, Optional.of(emulated.get(entry)), Optional.of(real.get(entry))));
      }
    }
    return symptoms.isEmpty() ? whole : symptoms;
  }

  private static List<String> names(List<MatchResult> fields) {
    return fields.stream().map(field -> field.group(1)).toList();
  }

  /** Whether it is the whole result of a call whose name matches. */
  boolean isResultOf(String calls) {
    return field.isEmpty() && event.is(calls);
  }

  /** Whether it is a field, whose name matches, of a file's status. */
  boolean isStatus(String fields) {
    return real.isPresent() && field.matches(fields);
  }

  boolean isOn(FileType type) {
    return file.filter(stat -> stat.type() == type).isPresent();
  }

  /** What an unexplained symptom is grouped by. */
  String signature() {
    String call = event.step().call().name();
    return field.isEmpty()
        ? call
            + " gives "
            + outcome(event.host().result())
            + " where the emulator gives "
            + outcome(event.emulator().result())
        : "the field "
            + field
            + file.map(stat -> " of a file of type " + stat.type().shortName())
                .orElse(" of " + call);
  }

  static String outcome(Result result) {
    return result instanceof Result.Failure failure
        ? failure.errno().name()
        : result instanceof Result.Success ? "a result" : "<blocked>";
  }
}
