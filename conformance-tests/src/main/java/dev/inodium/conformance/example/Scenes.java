package dev.inodium.conformance.example;

import static dev.inodium.vfs.LockType.F_WRLCK;
import static dev.inodium.vfs.MountFlags.MS_MANDLOCK;
import static dev.inodium.vfs.OpenFlags.O_CREAT;
import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static dev.inodium.vfs.Whence.SEEK_SET;

import dev.inodium.generator.session.Session;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.LockRequest;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.OpenFlags;
import dev.inodium.vfs.PathName;
import dev.inodium.vfs.Protections;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.XattrFlags;
import dev.inodium.vfs.notation.Call;
import dev.inodium.vfs.notation.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Scripts that lead to states which the fuzzer seldom or never reaches. */
final class Scenes {
  private Scenes() {}

  /** A generated script with every protection on, and with few links allowed. */
  static List<Step> strict(List<Step> generated) {
    SystemConfig config = Session.configOf(generated);
    return startingIn(
        config
            .withProtections(new Protections(1, 1, 2, 2))
            .withRoot(config.root().withMaxLinks(config.hasStandardLayout() ? 0 : 3)),
        generated);
  }

  /** A script in which every record lock is mandatory. */
  static List<Step> mandatory(List<Step> steps, OpenFlags more) {
    List<Step> marked =
        steps.stream()
            .map(
                step ->
                    step.call().name().equals("open")
                        ? new Step(
                            step.pid(),
                            step.call()
                                .withArgument(1, step.call().argument(1, OpenFlags.class).or(more))
                                .withArgument(2, Mode.of(02644)))
                        : step)
            .toList();
    SystemConfig config = Session.configOf(steps);
    return startingIn(config.withRoot(config.root().withFlags(MS_MANDLOCK)), marked);
  }

  private static List<Step> startingIn(SystemConfig config, List<Step> steps) {
    return Stream.concat(
            Stream.of(new Step(1, Call.of("boot", config))),
            steps.stream().filter(step -> !step.call().name().equals("boot")))
        .toList();
  }

  /** A new file that is open, in each way. */
  static Stream<List<Step>> opened() {
    return Arguments.OPEN_FLAGS.stream()
        .map(
            flags ->
                List.of(
                    new Step(
                        1, Call.of("open", PathName.of("/a"), flags.or(O_CREAT), Mode.of(0644)))));
  }

  /** Two processes hold a byte each against readers too, and one waits for the other's. */
  static List<Step> contended() {
    LockRequest first = new LockRequest(F_WRLCK, SEEK_SET, 0, 1);
    LockRequest second = new LockRequest(F_WRLCK, SEEK_SET, 1, 1);
    return List.of(
        new Step(1, Call.of("open", PathName.of("/a"), O_RDWR.or(O_CREAT), Mode.of(0644))),
        new Step(1, Call.of("fork")),
        new Step(1, Call.of("F_SETLK", 3, first)),
        new Step(2, Call.of("F_SETLK", 3, second)),
        new Step(2, Call.of("F_SETLKW", 3, first)));
  }

  /** The scene with each basic move after it. */
  static Stream<List<Step>> extended(List<Step> scene, Catalogue catalogue) {
    return catalogue
        .basicMoves()
        .map(move -> Stream.concat(scene.stream(), Stream.of(new Step(1, move))).toList());
  }

  /** Scripts that make something grow past any limit that it may have. */
  static List<List<Step>> grown() {
    PathName name = PathName.of(Arguments.LONGEST_NAME);
    List<Step> depth = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      depth.add(new Step(1, Call.of("mkdir", name, Mode.of(0755))));
      depth.add(new Step(1, Call.of("chdir", name)));
    }
    List<Step> attributes =
        new ArrayList<>(
            List.of(new Step(1, Call.of("open", PathName.of("/"), O_RDONLY, Mode.of(0)))));
    for (int i = 100; i < 400; i++) {
      attributes.add(
          new Step(
              1,
              Call.of(
                  "setxattr",
                  PathName.of("/"),
                  Bytes.of(("user." + i + name).substring(0, PathName.NAME_MAX)),
                  Bytes.EMPTY,
                  XattrFlags.NONE)));
    }
    return List.of(depth, attributes);
  }
}
