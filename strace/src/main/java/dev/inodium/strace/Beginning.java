package dev.inodium.strace;

import dev.inodium.vfs.PathName;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How the first process started, as far as its log shows.
 *
 * @param uid 0, unless the log shows a permission that is denied
 */
record Beginning(int pid, PathName directory, int uid, int umask) {
  private static final int SOME_USER = 1000;

  static Beginning of(int pid, List<Event> events, @Nullable PathName directory) {
    boolean isDenied =
        events.stream()
            .anyMatch(
                event ->
                    event.error().equals("EACCES")
                        && !event.mentions("X_OK")
                        && event.arguments().stream()
                            .noneMatch(text -> text.matches("\"/(proc|sys|dev)/.*"))
                        && !event.name().equals("execve"));
    return new Beginning(
        pid,
        directory != null && directory.isAbsolute() ? directory : PathName.of("/work"),
        isDenied ? firstResult(events, "geteuid", SOME_USER) : 0,
        firstResult(events, "umask", impliedUmask(events)));
  }

  /** From the mode that the first new file was asked to have, and the one that fstat then shows. */
  private static int impliedUmask(List<Event> events) {
    for (int i = 0; i < events.size(); i++) {
      Event open = events.get(i);
      String asked = open.text(Math.max(0, open.arguments().size() - 1));
      if ((open.mentions("O_CREAT") || open.name().equals("creat"))
          && !open.failed()
          && asked.matches("0[0-7]{2,4}")) {
        Optional<String> got =
            events.subList(i + 1, Math.min(events.size(), i + 4)).stream()
                .filter(
                    next ->
                        next.name().contains("fstat")
                            && next.pid() == open.pid()
                            && next.text(0).equals(Long.toString(open.value()))
                            && next.field("st_size").equals(Optional.of("0")))
                .flatMap(next -> next.field("st_mode").stream())
                .filter(mode -> mode.matches("S_IFREG\\|0[0-7]{3}"))
                .findFirst();
        if (got.isPresent()) {
          int wanted = Syntax.mode(asked);
          return ((wanted & ~Syntax.mode(got.get())) | (022 & ~wanted)) & 077;
        }
      }
    }
    return 022;
  }

  private static int firstResult(List<Event> events, String call, int otherwise) {
    return events.stream()
        .filter(event -> event.name().equals(call))
        .findFirst()
        .map(event -> (int) event.value())
        .orElse(otherwise);
  }
}
