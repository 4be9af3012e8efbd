package dev.inodium.nio.testkit;

import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.ResultPrinter;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayDeque;
import java.util.Deque;

/** The last calls of a test, for its report. */
public final class RecentCalls {
  private static final int MOST_CALLS = 40;
  private static final int WIDTH = 160;

  private record Made(Step step, Result result) {}

  private final Deque<Made> last = new ArrayDeque<>();
  private long count;

  public synchronized void add(UnixProcess process, Call call, Result result) {
    if (++count > MOST_CALLS) {
      last.removeFirst();
    }
    last.addLast(new Made(new Step(process.pid(), call), result));
  }

  @Override
  public synchronized String toString() {
    StringBuilder text =
        new StringBuilder("# the last " + last.size() + " of " + count + " calls\n");
    ResultPrinter printer = new ResultPrinter();
    for (Made made : last) {
      text.append(shorten(made.step.toString()))
          .append(" = ")
          .append(shorten(printer.print(made.step.call(), made.result)))
          .append('\n');
      if (made.result instanceof Result.Failure failure && !failure.reason().isEmpty()) {
        text.append("# ").append(failure.reason()).append('\n');
      }
    }
    return text.toString();
  }

  private static String shorten(String text) {
    return text.length() <= WIDTH
        ? text
        : text.substring(0, WIDTH * 3 / 4) + "..." + text.substring(text.length() - WIDTH / 4);
  }
}
