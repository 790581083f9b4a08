package dev.stubsmith.gradle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.AtomicFiles;
import groovy.json.JsonSlurper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.testfixtures.ProjectBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Applies the plugin to projects of Gradle 8's own making. The release's tests run whole builds.
 */
class StubsmithPluginTest {
  @TempDir Path temporary;
  private Path folder;
  private Project root;
  private Project lib;

  @BeforeEach
  void applyPlugin() throws IOException {
    folder = Files.createDirectory(temporary.toRealPath().resolve("shop"));
    root = ProjectBuilder.builder().withProjectDir(folder.toFile()).build();
    lib = ProjectBuilder.builder().withName("lib").withParent(root).build();
    root.getPluginManager().apply("dev.stubsmith");
    lib.getPluginManager().apply("java-library");
  }

  private StubsmithTask task(String name) {
    return (StubsmithTask) root.getTasks().getByName(name);
  }

  private static List<String> dependenciesOf(Task task) {
    return task.getTaskDependencies().getDependencies(task).stream().map(Task::getPath).toList();
  }

  @Test
  void settingsBecomeOptionsAndPropertiesOverrideThem() {
    StubsmithExtension settings = root.getExtensions().getByType(StubsmithExtension.class);
    settings.getDialect().set("stock");
    settings.getForCheckers().set(List.of("nullness"));
    settings.getStubs().set(new File("my stubs"));
    settings.getFailOn().set("any");
    root.getExtensions().getExtraProperties().set("stubsmith.failOn", "promises");
    root.getExtensions().getExtraProperties().set("stubsmith.html", "review.html");

    assertThat(task("stubsmithInfer").getArguments())
        .containsExactly("infer", "--dialect=stock", "--for=nullness", "--output=my stubs");
    assertThat(task("stubsmithVerify").getArguments())
        .containsExactly(
            "verify",
            "--dialect=stock",
            "--for=nullness",
            "--checker=nullness",
            "--html=review.html");
    assertThat(task("stubsmithCheck").getArguments())
        .contains("--stubs=my stubs", "--fail-on=promises")
        .doesNotContain("--update");
  }

  @Test
  void verifyNeedsAChecker() {
    assertThatThrownBy(() -> task("stubsmithVerify").getArguments())
        .hasMessageContaining("stubsmith.checkers");
  }

  @Test
  void tasksDeclareWhatTheyReadAndWrite() {
    AtomicFiles.write(folder.resolve("stubsmith-out/project/A.astub"), "class A {}");

    assertThat(task("stubsmithInfer").getOutputs().getFiles()).contains(root.file("stubsmith-out"));
    assertThat(task("stubsmithCheck").getReads())
        .containsExactly(root.file("stubsmith-out/project/A.astub"));
    assertThat(task("stubsmithCheck").getDescriptions())
        .containsExactly(
            root.file("build/stubsmith/project.json"), lib.file("build/stubsmith/project.json"));
    assertThat(dependenciesOf(root.getTasks().getByName("check"))).contains(":stubsmithCheck");
    assertThat(dependenciesOf(lib.getTasks().getByName("stubsmithDescribe")))
        .contains(":lib:compileJava")
        .doesNotContain(":lib:compileTestJava");
  }

  @Test
  void aProjectIsDescribedAsItsCompilerSeesIt() throws IOException {
    JavaCompile compile = (JavaCompile) lib.getTasks().getByName("compileJava");
    compile.getOptions().getRelease().set(11);
    compile.getOptions().getCompilerArgumentProviders().add(() -> List.of("--enable-preview"));
    compile.exclude("**/Old.java");
    Path source = folder.resolve("lib/src/main/java/A.java");
    AtomicFiles.write(source, "class A {}");
    AtomicFiles.write(source.resolveSibling("Old.java"), "");
    DescribeTask describe = (DescribeTask) lib.getTasks().getByName("stubsmithDescribe");

    describe.write();
    String before = Files.readString(describe.getOutput().toPath());
    AtomicFiles.write(source, "class A { int n; }");
    describe.write();

    List<?> sets = (List<?>) ((Map<?, ?>) new JsonSlurper().parseText(before)).get("sourceSets");
    assertThat(sets)
        .singleElement()
        .extracting("name", "release", "arguments", "files")
        .containsExactly("main", "11", List.of("--enable-preview"), List.of(source.toString()));
    assertThat(describe.getOutput()).content().isNotEqualTo(before);
  }
}
