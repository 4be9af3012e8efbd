package dev.inodium.grader.protocol;

import com.google.gson.JsonParseException;
import dev.inodium.conformance.Backend;
import dev.inodium.conformance.HostUnavailableException;
import dev.inodium.generator.session.Session;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Script;
import dev.inodium.vfs.notation.ScriptException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Speaks the protocol for a backend. */
public final class Server implements AutoCloseable {
  private final Backend backend;
  private final boolean json;
  private @Nullable Session session;
  private int lines;
  private boolean sawBadLine;

  public Server(Backend backend, boolean json) {
    this.backend = backend;
    this.json = json;
  }

  public boolean sawBadLine() {
    return sawBadLine;
  }

  /** The answer to a line, or none for a comment or a blank line. */
  public Optional<String> answer(String line) {
    lines++;
    return line.isBlank()
        ? Optional.empty()
        : answerInText(line).map(text -> json ? Answer.ofText(text).orElseThrow().toJson() : text);
  }

  private Optional<String> answerInText(String request) {
    try {
      String line = json ? JsonCalls.toNotation(request) : request;
      if (line.matches("\ufeff?\\s*reset\\s*\\(\\s*\\)\\s*(#.*)?")) {
        restart(SystemConfig.SCRIPT);
        return Optional.of("0");
      }
      if (!(Script.parseLine("<stdin>", lines, line) instanceof Script.Statement statement)) {
        return Optional.empty();
      }
      Call call = statement.step().call();
      Session current =
          call.name().equals("boot")
              ? restart(call.argument(0, SystemConfig.class))
              : session == null ? restart(SystemConfig.SCRIPT) : session;
      Optional<String> objection = current.objection(statement.step());
      sawBadLine |= objection.isPresent();
      return Optional.of(
          objection
              .map(why -> "! " + why)
              .orElseGet(() -> current.perform(statement.step()).text()));
    } catch (ScriptException e) {
      sawBadLine = true;
      // In JSON the place would be in a line that the user never wrote.
      return Optional.of("! " + firstLine(json ? e.problem() : String.valueOf(e.getMessage())));
    } catch (JsonParseException | HostUnavailableException e) {
      sawBadLine = true;
      return Optional.of("! " + firstLine(String.valueOf(e.getMessage())));
    } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
      // A student's model threw, which should cost one case and say where.
      String place =
          Stream.of(e.getStackTrace())
              .filter(frame -> frame.getModuleName() == null)
              .findFirst()
              .map(frame -> " at " + frame)
              .orElse("");
      return Optional.of("! " + firstLine(e.toString()) + place);
    }
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }

  private Session restart(SystemConfig config) {
    close();
    session = new Session(backend.boot(config));
    return session;
  }

  @Override
  public void close() {
    Session old = session;
    session = null;
    if (old != null) {
      old.close();
    }
  }
}
