package dev.stubsmith.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the direction of dependencies that docs/architecture.md describes. */
class ArchitectureTest {
  private static final Map<String, Set<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("qual", Set.of()),
          Map.entry("common", Set.of()),
          Map.entry("linear", Set.of()),
          Map.entry("sources", Set.of("common", "qual")),
          Map.entry("stubs", Set.of("common")),
          Map.entry("contracts", Set.of("common", "stubs")),
          Map.entry("infer", Set.of("common", "stubs", "contracts", "linear")),
          Map.entry("checker", Set.of("common", "qual", "sources", "stubs", "contracts", "linear")),
          Map.entry("rewrite", Set.of("common", "sources", "stubs")),
          Map.entry(
              "core",
              Set.of("common", "sources", "stubs", "contracts", "infer", "checker", "rewrite")),
          Map.entry("cli", Set.of("common", "sources", "stubs", "infer", "checker", "core")));

  private static JavaClasses product;

  @BeforeAll
  static void readClasses() {
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("dev/stubsmith/audit/"))
            .withImportOption(location -> !location.contains("/dev/stubsmith/testing/"))
            .importPackages("dev.stubsmith");
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    MAY_USE.forEach(
        (module, allowed) -> {
          String[] forbidden =
              MAY_USE.keySet().stream()
                  .filter(other -> !other.equals(module) && !allowed.contains(other))
                  .map(ArchitectureTest::packagesOf)
                  .toArray(String[]::new);
          noClasses()
              .that()
              .resideInAPackage(packagesOf(module))
              .should()
              .dependOnClassesThat()
              .resideInAnyPackage(forbidden)
              .check(product);
        });
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.stubsmith.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void librariesStayInTheirModules() {
    confine("org.objectweb.asm..", "infer");
    confine("spoon..", "rewrite");
    confine("com.github.javaparser..", "stubs");
    confine("org.checkerframework.framework.type..", "checker");
    confine("org.checkerframework.javacutil..", "checker");
    confine("picocli..", "cli");
  }

  @Test
  void theFrameKnowsNoAnalysis() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..infer.program..", "..infer.flow..", "..infer.solver..", "..infer.analysis..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..infer.effects..", "..infer.exits..", "..infer.ownership..", "..infer.relations..")
        .check(product);
  }

  /** Reads the source tree, since some modules are not on this test's class path. */
  @Test
  void simpleNamesAreUniqueAndPackagesAreSmall() throws IOException {
    Pattern declaration =
        Pattern.compile("(?m)^ *(?:[\\w-]+ )*(?:class|record|enum|@?interface) ([A-Z]\\w*)");
    List<String> names = new ArrayList<>();
    Map<Path, Integer> packageSizes = new HashMap<>();
    for (Path file : productSources()) {
      declaration
          .matcher(Files.readString(file))
          .results()
          .forEach(found -> names.add(found.group(1)));
      packageSizes.merge(file.getParent(), 1, Integer::sum);
    }
    assertThat(names).contains("Main", "InferMojo", "Agent").doesNotHaveDuplicates();
    assertThat(packageSizes)
        .allSatisfy(
            (folder, size) -> assertThat(size).as("classes in %s", folder).isLessThanOrEqualTo(20));
  }

  @Test
  void onlyCheckUsesDrift() {
    noClasses()
        .that()
        .resideInAPackage("..core..")
        .and()
        .resideOutsideOfPackage("..core.drift..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..core.drift..")
        .check(product);
  }

  private static List<Path> productSources() throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      for (Path root :
          modules
              .filter(module -> !module.endsWith("testing"))
              .map(module -> module.resolve("src/main/java"))
              .filter(Files::isDirectory)
              .toList()) {
        try (Stream<Path> files = Files.walk(root)) {
          files
              .filter(file -> file.getFileName().toString().matches("\\w+\\.java"))
              .forEach(sources::add);
        }
      }
    }
    return sources;
  }

  private static void confine(String library, String module) {
    noClasses()
        .that()
        .resideOutsideOfPackage(packagesOf(module))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(product);
  }

  private static String packagesOf(String module) {
    return "dev.stubsmith." + module + "..";
  }
}
