package dev.inodium.jqwik.provider;

import dev.inodium.jqwik.CallSequence;
import net.jqwik.api.SampleReportingFormat;

/**
 * Keeps a script's lines apart in jqwik's report, which joins those of a value that fits 100
 * columns.
 */
public final class ScriptFormat implements SampleReportingFormat {
  private static final String HEADER =
      "# A script for CallSequence.parse and for the command inodium. The results are those of the"
          + " emulator.\n";

  private record Text(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  /** For the service loader. */
  public ScriptFormat() {}

  @Override
  public boolean appliesTo(Object value) {
    return value instanceof CallSequence;
  }

  /** Not a string, which jqwik would put in quotes. */
  @Override
  public Object report(Object value) {
    return new Text(HEADER + value);
  }
}
