package dev.inodium.libc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import dev.inodium.vfs.Errno;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** The library against this machine's glibc. See docs/libc.md for the long run. */
@AddLifecycleHook(value = GlibcTest.Size.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class GlibcTest {
  private static Glibc glibc;

  /** Takes the number of cases for each property, and the seed, from system properties. */
  static final class Size implements AroundPropertyHook {
    @Override
    public PropertyExecutionResult aroundProperty(
        PropertyLifecycleContext context, PropertyExecutor property) {
      if (context.targetMethod().getParameterCount() > 0) {
        context.attributes().setTries(Integer.getInteger("inodium.glibc.cases", 300));
        context.attributes().setSeed(System.getProperty("inodium.glibc.seed", "1"));
        context.attributes().setAfterFailure(AfterFailureMode.RANDOM_SEED);
      }
      return property.execute();
    }
  }

  @BeforeContainer
  static void start() throws Exception {
    glibc = new Glibc();
  }

  @AfterContainer
  static void stop() throws IOException {
    glibc.close();
  }

  @Provide
  Arbitrary<List<Op>> streams() {
    return StreamCases.all();
  }

  @Provide
  Arbitrary<List<Op>> printing() {
    return FormatCases.printing();
  }

  @Provide
  Arbitrary<List<Op>> scanning() {
    return FormatCases.scanning();
  }

  @Provide
  Arbitrary<List<Op>> walks() {
    return TreeCases.walks();
  }

  @Provide
  Arbitrary<List<Op>> paths() {
    return TreeCases.pathFunctions();
  }

  @Property
  void streamsLeaveTheSameBytesInTheFileAfterEachStep(@ForAll("streams") List<Op> ops)
      throws IOException {
    Needs.glibc("2.36"); // Later ones buffer fprintf otherwise, and reset more in freopen.
    assertAgree(ops);
  }

  @Property
  void printfWritesTheSame(@ForAll("printing") List<Op> ops) throws IOException {
    assertAgree(ops);
  }

  @Property
  void scanfStoresAndTakesTheSame(@ForAll("scanning") List<Op> ops) throws IOException {
    assertAgree(ops);
  }

  @Property
  void walksMakeTheSameVisits(@ForAll("walks") List<Op> ops) throws IOException {
    assertAgree(ops);
  }

  @Property
  void pathAndDirectoryFunctionsGiveTheSame(@ForAll("paths") List<Op> ops) throws IOException {
    assertAgree(ops);
  }

  @Example
  void errorsHaveTheSameWords() throws IOException {
    assertAgree(
        IntStream.concat(IntStream.of(0, 9999), Stream.of(Errno.values()).mapToInt(Errno::number))
            .mapToObj(number -> Op.of("strerror", number))
            .toList());
  }

  @Example
  void fwriteCountsWhatAFileOrAPipeTook() throws IOException {
    assertAgree(
        List.of(
            Op.of("fpipe", "w", ""),
            Op.of("fwrite", "x".repeat(100_000), 1),
            Op.of("fwrite", "x".repeat(100_000), 1),
            Op.of("limit", 5000),
            Op.of("fopen", "/f", "w"),
            Op.of("fwrite", "x".repeat(10_000), 100)));
  }

  @Example
  void aSeekAfterPushingBackReadsAheadAsGlibcDoes() throws IOException {
    List<Op> ops =
        List.of(
            Op.of("create", "/f", ""),
            Op.of("fopen", "/f", "r+"),
            Op.of("fputs", "\nd"),
            Op.of("fseek", 0, 1),
            Op.of("fgetc"),
            Op.of("rewind"),
            Op.of("fputc", 10),
            Op.of("ftell"),
            Op.of("fflush"),
            Op.of("ungetc", 10),
            Op.of("fgetc"),
            Op.of("fseek", 1, 0));

    assertAgree(ops);
  }

  @Example
  void aFailedReadKeepsWhatGlibcKeeps() throws IOException {
    for (Op read :
        List.of(
            Op.of("fscanf", "%d %d", "ii"),
            Op.of("getline"),
            Op.of("fgets", 99),
            Op.of("fread", 99))) {
      for (String mode : List.of("r", "a")) {
        assertAgree(
            List.of(
                Op.of("create", "/f", "012 34"),
                Op.of("fopen", "/f", mode),
                Op.of("fgetc"),
                Op.of("clearerr"),
                Op.of("fbreak"),
                read));
      }
      assertAgree(List.of(Op.of("fpipe", "r", "12 34"), read, Op.of("clearerr"), read));
    }
  }

  /** Deeper than a thread's stack would allow, and at the bottom longer than PATH_MAX. */
  @Example
  void walksReachAnyDepth() throws IOException {
    assertAgree(
        List.of(Op.of("nest", 2500), Op.of("count", "a", 20, 0), Op.of("count", "a", 1, 1)));
    // With FTW_CHDIR, glibc aborts past PATH_MAX.
    assertAgree(List.of(Op.of("nest", 1500), Op.of("count", "a", 2, 1 | 4 | 8)));
  }

  /** After "nan", glibc 2.41 looks for a parenthesis. 2.36, which we follow, reads no further. */
  private static boolean readsPastNan(List<Op> steps) {
    String text = steps.toString().toLowerCase(Locale.ROOT);
    return Glibc.version().equals("2.41") && text.contains("scanf(") && text.contains("nan");
  }

  private static void assertAgree(List<Op> ops) throws IOException {
    List<String> theirs = glibc.run(ops);
    List<String> ours = OurLibc.run(ops);
    assertThat(theirs).hasSameSizeAs(ops);
    for (int i = 0; i < ops.size(); i++) {
      // A known difference: after its contents, glibc reports the root with an empty path.
      String expected = theirs.get(i).replace("( 5 ", "(/ 5 ");
      if (!ours.get(i).equals(expected) && readsPastNan(ops.subList(0, i + 1))) {
        return;
      }
      assertThat(ours.get(i)).as("the last of %s", ops.subList(0, i + 1)).isEqualTo(expected);
    }
  }
}
