package dev.inodium.kernel.tools.crash;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A crash state in a few characters: {@code POINT:EFFECTS:LOST}, then {@code ~stale} if stale bytes
 * show, then {@code #} and a digest of the files. Release 0.1.0 wrote only the first part.
 *
 * @param digest empty in a token of that release
 */
public record ReplayToken(CrashState state, String digest) {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,9}):(\\d{1,9}):([-,\\d]*+)(?:(~stale)?#([0-9a-f]{8}))?");
  private static final Pattern RUN = Pattern.compile("(\\d{1,9})-(\\d{1,9})");

  public static Optional<ReplayToken> parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    Moment moment = new Moment(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    BitSet lost = new BitSet();
    for (String each : parts.group(3).isEmpty() ? new String[0] : parts.group(3).split(",", -1)) {
      Matcher run = RUN.matcher(each);
      if (!run.matches()) {
        return Optional.empty();
      }
      int first = Integer.parseInt(run.group(1));
      int last = Integer.parseInt(run.group(2));
      if (first > last || last >= moment.effects()) {
        return Optional.empty();
      }
      lost.set(first, last + 1);
    }
    return Optional.of(
        new ReplayToken(
            new CrashState(moment, lost, parts.group(4) != null),
            Objects.requireNonNullElse(parts.group(5), "")));
  }

  /** Of the cursor's files, and of what had been acknowledged. */
  public static String digestOf(Cursor cursor, List<String> acknowledged) {
    return HexFormat.of()
        .toHexDigits((int) Fingerprints.of(cursor.fingerprint(), acknowledged.hashCode()));
  }

  public boolean isVersion1() {
    return digest.isEmpty();
  }

  @Override
  public String toString() {
    BitSet lost = state.lost();
    StringJoiner runs =
        new StringJoiner(",", state.moment().point() + ":" + state.moment().effects() + ":", "");
    for (int start = lost.nextSetBit(0);
        start >= 0;
        start = lost.nextSetBit(lost.nextClearBit(start))) {
      runs.add(start + "-" + (lost.nextClearBit(start) - 1));
    }
    return runs + (state.stale() ? "~stale" : "") + (isVersion1() ? "" : "#" + digest);
  }
}
