package dev.stubsmith.core.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.sources.FolderListing;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildProgramTest {
  @TempDir Path root;
  private final Scratch scratch = new Scratch();
  private ProjectFolder project;

  @BeforeEach
  void openFolder() {
    project = new ProjectFolder(root);
  }

  @AfterEach
  void deleteScratch() {
    scratch.close();
  }

  /** The module in a folder, with sources in {@code src} and classes in {@code out/classes}. */
  private BuildModule module(
      String name, boolean selected, List<Path> compile, List<Path> runtime, String... generators) {
    Path folder = root.resolve(name);
    List<Path> classes = List.of(folder.resolve("out/classes"));
    return new BuildModule(
        name,
        root.resolve(name.replaceFirst("@.*", "")).resolve("pom.xml"),
        "main",
        selected,
        ModuleSources.of(
            List.of(folder.resolve("src")), FolderListing.filesIn(folder), folder.resolve("out")),
        classes,
        classes,
        new ModuleDependencies(compile, runtime, "", ""),
        settings(),
        List.of(generators),
        false);
  }

  private BuildModule module(String name, Path... compile) {
    return module(name, true, List.of(compile), List.of());
  }

  private static CompilerSettings settings(String... arguments) {
    return CompilerSettings.of(
        "m", Optional.empty(), Optional.empty(), Optional.empty(), List.of(arguments));
  }

  private BuildProgram program(BuildModule... modules) {
    return BuildProgram.of(
        new BuildDescription(root, "make", List.of(modules)),
        SourceOptions.DEFAULT,
        ContentCache.NONE,
        scratch,
        project);
  }

  private Path jar(String name, Path classes, String... options) {
    Path jar = root.resolve(name);
    List<String> arguments = new ArrayList<>(List.of("--create", "--file", jar.toString()));
    arguments.addAll(List.of(options));
    arguments.addAll(List.of("-C", classes.toString(), "."));
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, arguments.toArray(String[]::new)))
        .isZero();
    return jar;
  }

  @Test
  void generatedCodeComesFromTheBuildUnlessThatIsOutOfDate() throws IOException {
    project.with("app/src/App.java", "class App { Made made; }");
    Path classes =
        SourceCompiler.compile(
            root.resolve("app/out/classes"), "class App { Made made; }", "class Made {}");
    assertThat(program(module("app")).classes()).containsExactly(classes);

    Files.setLastModifiedTime(
        root.resolve("app/src/App.java"), FileTime.from(Instant.now().plusSeconds(60)));
    assertThatThrownBy(() -> program(module("app")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("App.java:1", "run `make` first");

    project.with("app/out/generated/Made.java", "class Made {}");
    BuildProgram fresh = program(module("app"));
    assertThat(fresh.classes().get(0)).isNotEqualTo(classes);
    assertThat(fresh.classes().get(0).resolve("Made.class")).exists();
    assertThat(fresh.sources().files()).extracting(SourceFile::name).containsExactly("App.java");
  }

  @Test
  void classesThatLackAnOldSourceAreOutOfDate() {
    project
        .with("app/src/App.java", "class App {}")
        .with("app/src/Sub.java", "class Sub extends App {}");
    SourceCompiler.compile(root.resolve("app/out/classes"), "class App {}");

    assertThat(
            program(module("app", true, List.of(), List.of(), "a generator"))
                .classes()
                .get(0)
                .resolve("Sub.class"))
        .exists();
    assertThat(project.warnings()).singleElement().asString().contains("without a generator");
  }

  @Test
  void codeInAnotherLanguageMustBeBuilt() {
    project.with("app/src/App.java", "class App {}").with("app/src/Sub.kt", "class Sub : App()");

    assertThatThrownBy(() -> program(module("app")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("Sub.kt", "run `make` first");
  }

  @Test
  void twoClassesOfOneNameAreRefusedUnlessOneIsForALaterRelease() {
    project
        .with("a/src/Main.java", "class Main {}")
        .with("b/src/Main.java", "class Main { int n; }")
        .with("a@11/src/Main.java", "class Main { long n; }");

    assertThatThrownBy(() -> program(module("a"), module("b")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            root.resolve("a/src/Main.java").toString(), root.resolve("b/src/Main.java").toString());
    assertThat(program(module("a"), module("a@11")).modules()).hasSize(1);
    assertThat(project.warnings()).singleElement().asString().contains("a@11 is left out");
  }

  @Test
  void modulesThatUseTheInputAreNamed() {
    project
        .with("lib/src/Lib.java", "class Lib {}")
        .with("app/src/App.java", "class App extends Lib {}");

    program(
        module("lib"), module("app", false, List.of(root.resolve("lib/out/classes")), List.of()));

    assertThat(project.warnings()).singleElement().asString().contains("not analysed: app;");
  }

  @Test
  void twoVersionsOfALibraryAreNamedAndCheckedApart() {
    Path one =
        jar(
            "lib-1.jar",
            SourceCompiler.compile(root.resolve("one"), "public class Lib { public int old; }"));
    Path two =
        jar(
            "lib-2.jar",
            SourceCompiler.compile(
                root.resolve("two"), "public class Lib { public int renamed; }"));
    project
        .with("a/src/A.java", "class A { int n = new Lib().old; }")
        .with("b/src/B.java", "class B { int n = new Lib().renamed; }")
        .with("c/src/C.java", "class C {}");

    BuildProgram program = program(module("a", one), module("b", two), module("c"));

    assertThat(project.warnings()).singleElement().asString().contains("lib-1.jar", "lib-2.jar");
    assertThat(program.compatibleGroups())
        .extracting(group -> group.stream().map(each -> each.module().id()).toList())
        .containsExactly(List.of("a", "c"), List.of("b"));
  }

  @Test
  void librariesOfTheRunTimeAndOfManifestsAreAnalysed() {
    String api = "public class Driver { public static int opened; public void open() {} }";
    Path all =
        SourceCompiler.compile(
            root.resolve("all"),
            api,
            "public class Real extends Driver { public void open() { opened++; } }");
    Path apiJar = jar("api.jar", SourceCompiler.compile(root.resolve("api"), api));
    jar("real driver.jar", all);
    project
        .with("manifest", "Class-Path: missing.jar real%20driver.jar launcher.jar\n")
        .with("empty/README", "")
        .with("app/src/App.java", "class App { void start(Driver driver) { driver.open(); } }");
    Path launcher =
        jar(
            "launcher.jar",
            root.resolve("empty"),
            "--manifest",
            root.resolve("manifest").toString());

    try (Workspace workspace =
        project.open(program(module("app", true, List.of(apiJar), List.of(launcher))))) {
      assertThat(ProjectFolder.annotationsOn(workspace, "App", "start"))
          .containsExactly("@WritesFields(\"Driver.opened\")");
    }
  }

  @Test
  void onlyArgumentsThatDecideWhatCompilesReachJavac() {
    CompilerSettings settings =
        settings(
            "-Werror",
            "-Xplugin:Theirs",
            "-source",
            "11",
            "--add-exports",
            "java.base/sun.nio.ch=my.module",
            "--add-exports=their.lib/impl=my.module",
            "--add-modules",
            "their.lib,java.sql",
            "-encoding",
            "UTF-16LE");

    SourceOptions options = settings.toOptions(SourceOptions.DEFAULT, List.of());
    assertThat(options.javacFlags())
        .containsExactly(
            "-source",
            "11",
            "-target",
            "11",
            "--add-modules=java.sql",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED");
    assertThat(options.encoding()).isEqualTo(StandardCharsets.UTF_16LE);
    assertThat(settings.toOptions(new SourceOptions(List.of(), 8, null), List.of()).javacFlags())
        .containsExactly("--release", "8");
  }
}
