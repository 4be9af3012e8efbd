package dev.inodium.shell.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.testing.Needs;
import dev.inodium.vfs.notation.Script;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Steps through pages in headless Chromium. */
@Timeout(120)
class PageTest {
  @TempDir static Path folder;
  private static ChromeDriver browser;

  /** The changed rows that are outside the window, or behind the call's text. */
  private static final String OFF_SCREEN =
      """
      const step = document.querySelector('section:not([hidden])');
      const top = step.querySelector('.words').getBoundingClientRect().bottom;
      return [...step.querySelectorAll('.row:not(.same)')].filter(row => {
        const box = row.getBoundingClientRect();
        return box.top < top || box.bottom > innerHeight || box.right > innerWidth;
      }).map(row => row.textContent);
      """;

  @BeforeEach
  void start() {
    File chromium = Needs.program("chromium", "chromium-browser").toFile();
    File driver = Needs.program("chromedriver").toFile();
    // On Ubuntu both can be stubs that only say how to install them.
    Needs.command("a working chromium", chromium.toString(), "--version");
    Needs.command("a working chromedriver", driver.toString(), "--version");
    if (browser != null) {
      return;
    }
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1280,800");
    if (Needs.isRoot()) {
      options.addArguments("--no-sandbox");
    } else if (System.getProperty("os.name").equals("Linux")) {
      Needs.command("user namespaces for the browser's sandbox", "unshare", "--user", "true");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
  }

  private static void open(String title, String script) throws Exception {
    browser.get(
        Files.writeString(
                Files.createTempFile(folder, "page", ".html"),
                Page.html(title, Explanation.of(Script.parse(title, script))))
            .toUri()
            .toString());
  }

  private static void press(CharSequence... keys) {
    browser.findElement(By.tagName("body")).sendKeys(keys);
  }

  private static List<String> shown(String selector) {
    return browser.findElements(By.cssSelector("section:not([hidden]) " + selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  @Test
  void theKeyboardStepsThroughALesson() throws Exception {
    String lesson = Files.readString(Path.of("../docs/examples/unlink-while-open.vfs"));
    open("lesson", lesson);
    for (String call : lesson.lines().filter(line -> !line.startsWith("#")).toList()) {
      press(Keys.ARROW_RIGHT);
      assertThat(shown(".call")).containsExactly(call);
    }
    press(Keys.ARROW_RIGHT);
    assertThat(shown(".box.removed text:not(.sign)")).contains("description #2", "links 0");
    press(Keys.HOME, Keys.ARROW_LEFT, Keys.PAGE_DOWN, Keys.PAGE_DOWN);
    assertThat(shown(".row.changed text:not(.sign)"))
        .containsExactly("offset 5", "size 5 \"kept\\n\"");
    browser.findElements(By.cssSelector("nav a")).get(4).click();
    browser.navigate().refresh();
    assertThat(shown(".why"))
        .singleElement()
        .asString()
        .contains("No such file or directory", "\"notes\"");
    browser.findElement(By.id("back")).click();
    assertThat(browser.findElement(By.id("position")).getText()).isEqualTo("3 of 10");
  }

  @Test
  void inALongScriptEveryChangeIsOnScreenAndLongNamesDiffer() throws Exception {
    open(
        "long",
        IntStream.range(0, 200)
            .mapToObj(
                i -> "creat(\"/quarterly-report-of-2024-" + i + "-final-version.txt\", 0644)\n")
            .collect(Collectors.joining()));
    for (int step : List.of(200, 14, 31, 7)) {
      browser.executeScript("go(" + step + ")");
      assertThat(browser.executeScript(OFF_SCREEN)).as("at step " + step).isEqualTo(List.of());
      assertThat(shown(".column:last-of-type .row text:not(.sign, .pointer)"))
          .hasSizeGreaterThan(7)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void onAPhoneNothingScrollsSidewaysAndTheTextCanBeRead() throws Exception {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 420, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    try {
      open(
          "narrow",
          "creat(\"/" + "n".repeat(200) + "\", 0644)\nwrite(3, \"x\")\nchmod(\"/\", 0700)");
      press(Keys.END);
      assertThat(
              browser.executeScript(
                  "return [...document.querySelectorAll('html, header, main')].filter(e =>"
                      + " e.scrollWidth > e.clientWidth).length"))
          .isEqualTo(0L);
      assertThat(browser.executeScript(OFF_SCREEN)).isEqualTo(List.of());
      assertThat(
              browser
                  .findElement(By.cssSelector("section:not([hidden]) .row text"))
                  .getSize()
                  .getHeight())
          .isGreaterThanOrEqualTo(15);
      assertThat(shown(".pointer")).contains("→ inode 1");
    } finally {
      browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void namesAndContentsStayText() throws Exception {
    String name = "<img src=x onerror=alert(1)>";
    open(
        "</title><i>{{script}}",
        "# </script><i>$1\ncreat(\""
            + name
            + "\", 0644)\nwrite(3, \"</svg><i>\")\nmkdir(\""
            + name
            + "\", 0)");
    press(Keys.END);
    assertThat(browser.findElements(By.cssSelector("img, i"))).isEmpty();
    assertThat(browser.getTitle()).startsWith("</title><i>{{script}}");
    assertThat(shown(".why")).singleElement().asString().contains(name);
    assertThat(shown("text")).contains("size 9 \"</svg><i>\"");
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  @Test
  void theThemeFollowsTheSystemUntilAKeyTurnsIt() throws Exception {
    for (String scheme : List.of("light", "dark")) {
      browser.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
      open("theme", "sync()");
      assertThat(isLight("body", "background-color"))
          .isEqualTo(scheme.equals("light"))
          .isNotEqualTo(isLight("text", "fill"));
      press("t");
      assertThat(isLight("body", "background-color"))
          .isEqualTo(scheme.equals("dark"))
          .isNotEqualTo(isLight("text", "fill"));
    }
  }

  private static boolean isLight(String selector, String property) {
    return Integer.parseInt(
            browser
                .findElement(By.cssSelector(selector))
                .getCssValue(property)
                .replaceFirst("\\D+(\\d+).*", "$1"))
        > 128;
  }
}
