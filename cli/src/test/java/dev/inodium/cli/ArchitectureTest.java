package dev.inodium.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Keeps the layers of docs/architecture.md, in every module that is built before the command. */
class ArchitectureTest {
  private static final String KERNEL = "dev.inodium.kernel";

  /** The kernel proper, from the bottom up. A package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "machine",
          "data",
          "device",
          "lock",
          "pipe",
          "wait",
          "image",
          "inode",
          "access",
          "file",
          "process",
          "path",
          "call",
          "internal",
          "gate");

  private static List<Path> modules;
  private static JavaClasses classes;

  @BeforeAll
  static void read() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of(".."))) {
      modules = folders.filter(folder -> Files.exists(folder.resolve("src/main/java"))).toList();
    }
    classes =
        new ClassFileImporter()
            .importPaths(modules.stream().map(module -> module.resolve("target/classes")).toList());
  }

  @Test
  void everyModuleHasADescriptor() {
    assertThat(modules)
        .isNotEmpty()
        .allSatisfy(
            module -> assertThat(module.resolve("src/main/java/module-info.java")).exists());
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.inodium.(**)").should().beFreeOfCycles().check(classes);
  }

  @Test
  void theKernelProperUsesOnlyItsOwnLowerLayers() {
    for (int i = 0; i < LAYERS.size(); i++) {
      Stream<String> higher = LAYERS.stream().skip(i + 1).map(name -> KERNEL + "." + name);
      Stream<String> outside = Stream.of(KERNEL, KERNEL + ".explore..", KERNEL + ".tools..");
      noClasses()
          .that()
          .resideInAPackage(KERNEL + "." + LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Stream.concat(higher, outside).toArray(String[]::new))
          .check(classes);
    }
  }

  @Test
  void everyPackageOfTheKernelIsALayerOrATool() {
    assertThat(classes.getPackage(KERNEL).getSubpackages())
        .extracting(each -> each.getRelativeName())
        .filteredOn(name -> !LAYERS.contains(name))
        .containsOnly("explore", "tools");
  }

  @Test
  void theToolsDoNotUseTheExplorers() {
    noClasses()
        .that()
        .resideInAPackage(KERNEL + ".tools..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(KERNEL + ".explore..")
        .check(classes);
  }
}
