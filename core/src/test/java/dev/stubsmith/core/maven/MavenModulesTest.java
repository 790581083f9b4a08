package dev.stubsmith.core.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Progress;
import dev.stubsmith.core.build.BuildModule;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Reads answers as the probe gives them, for the plugins and states that a real run would be slow
 * to set up.
 */
class MavenModulesTest {
  @TempDir Path root;

  private List<BuildModule> read(String plugins, String... files) {
    Stream.of(files).forEach(file -> AtomicFiles.write(root.resolve(file), ""));
    String model =
        "<project><groupId>g</groupId><artifactId>a</artifactId><build><directory>target</directory>"
            + "<outputDirectory>target/classes</outputDirectory><plugins>"
            + plugins
            + "</plugins></build></project>";
    String answer =
        "<reactor><module><file>%s</file><root>src/main/java</root><model><![CDATA[%s]]></model></module></reactor>"
            .formatted(root.resolve("pom.xml"), model);
    return MavenBuild.parse(root, answer, Progress.SILENT).modules();
  }

  private static String plugin(
      String name, String id, String phase, String goal, String configuration) {
    return "<plugin><artifactId>%s</artifactId><executions><execution><id>%s</id><phase>%s</phase><goals><goal>%s</goal></goals><configuration>%s</configuration></execution></executions></plugin>"
        .formatted(name, id, phase, goal, configuration);
  }

  private static String compiler(String id, String configuration) {
    return plugin("maven-compiler-plugin", id, "compile", "compile", configuration);
  }

  private List<String> names(List<Path> files) {
    return files.stream().map(file -> file.getFileName().toString()).toList();
  }

  @Test
  void rootsThatPluginsAddComeFromThePomOrFromTheLastBuild() {
    AtomicFiles.write(
        root.resolve("target/maven-status/maven-compiler-plugin/compile/main/inputFiles.lst"),
        root.resolve("ant/C.java") + "\n" + root.resolve("ant/Deleted.java") + "\n");
    BuildModule module =
        read(
                compiler("main", "")
                    + plugin(
                        "build-helper-maven-plugin",
                        "x",
                        "generate-sources",
                        "add-source",
                        "<sources><source>extra</source></sources>")
                    + plugin("maven-antrun-plugin", "x", "generate-sources", "run", "")
                    + plugin("maven-shade-plugin", "x", "package", "shade", ""),
                "src/main/java/A.java",
                "extra/B.java",
                "ant/C.java",
                "target/generated-sources/tool/D.java")
            .get(0);

    assertThat(names(module.sources().written()))
        .containsExactlyInAnyOrder("A.java", "B.java", "C.java");
    assertThat(names(module.sources().generated())).containsExactly("D.java");
    assertThat(module.generators()).containsExactly("maven-antrun-plugin:run");
  }

  @Test
  void eachRunOfTheCompilerIsAModuleUnlessALaterOneRedoesIt() {
    List<BuildModule> modules =
        read(
            compiler("modular", "<release>9</release>")
                + compiler(
                    "base",
                    "<release>8</release><excludes><exclude>module-info.java</exclude></excludes>")
                + compiler(
                    "newer",
                    "<release>11</release><compileSourceRoots><r>src/main/java11</r></compileSourceRoots>")
                + plugin("maven-compiler-plugin", "off", "none", "compile", ""),
            "src/main/java/A.java",
            "src/main/java/module-info.java",
            "src/main/java11/B.java");

    assertThat(modules)
        .extracting(
            module ->
                module.id()
                    + " "
                    + module.compiler().release().orElseThrow()
                    + " "
                    + names(module.sources().written()))
        .containsExactly("g:a 8 [A.java, module-info.java]", "g:a@newer 11 [B.java]");
  }

  @Test
  void theSourcesOfASecondCompilerAreFound() {
    BuildModule module =
        read(
                plugin("kotlin-maven-plugin", "k", "compile", "compile", "") + compiler("java", ""),
                "src/main/java/A.java",
                "src/main/kotlin/B.kt")
            .get(0);

    assertThat(names(module.sources().otherLanguages())).containsExactly("B.kt");
  }

  @ParameterizedTest
  @CsvSource({
    "**/Old*.java, Old.java, false",
    "**/Old*.java, a/b/Older.java, false",
    "**/Old*.java, Old/A.java, true",
    "a/, a/b/C.java, false",
    "a/*.java, a/b/C.java, true",
    "a\\?.java, a/C.java, false",
    "a/**, ab/C.java, true",
    "%regex[.*/C.java], a/C.java, false"
  })
  void excludesAreAntPatterns(String exclude, String file, boolean selected) {
    assertThat(new PathPatterns(List.of(), List.of(exclude)).selects(Path.of(file)))
        .isEqualTo(selected);
  }

  @Test
  void codeIsFoundWhicheverPluginCompilesItAndHoweverLate() {
    BuildModule tycho =
        read(plugin("tycho-compiler-plugin", "t", "compile", "compile", ""), "src/main/java/A.java")
            .get(0);
    List<BuildModule> late =
        read(
            compiler("main", "")
                + plugin(
                    "maven-compiler-plugin",
                    "late",
                    "prepare-package",
                    "compile",
                    "<compileSourceRoots><r>late</r></compileSourceRoots>"),
            "late/B.java");

    assertThat(names(tycho.sources().written())).containsExactly("A.java");
    assertThat(tycho.generators()).containsExactly("tycho-compiler-plugin:compile");
    assertThat(late)
        .flatExtracting(module -> names(module.sources().written()))
        .containsExactly("A.java", "B.java");
  }
}
