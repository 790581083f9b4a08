package dev.stubsmith.core.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real Maven, so the projects are few and each shows several things. */
class MavenProgramTest {
  @TempDir Path root;
  private final Scratch scratch = new Scratch();

  @AfterEach
  void deleteScratch() {
    scratch.close();
  }

  private MavenProgram read(Path folder) {
    return MavenProgram.read(folder, SourceOptions.DEFAULT, scratch, Progress.SILENT);
  }

  private void write(String file, String text) {
    AtomicFiles.write(root.resolve(file), text);
  }

  private static String pom(String artifact, String rest) {
    return """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>shop</groupId><artifactId>%s</artifactId><version>1-SNAPSHOT</version>%s
        </project>
        """
        .formatted(artifact, rest);
  }

  /** An application that uses a library, which uses Gson; nothing is built or installed. */
  private void writeReactor() {
    String parent =
        "<parent><groupId>shop</groupId><artifactId>all</artifactId>"
            + "<version>1-SNAPSHOT</version></parent>";
    write(
        "pom.xml",
        pom(
            "all",
            """
            <packaging>pom</packaging>
            <modules><module>app</module><module>lib</module></modules>
            <properties>
              <maven.compiler.release>11</maven.compiler.release>
              <project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding>
            </properties>
            <dependencyManagement><dependencies><dependency>
              <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId>
              <version>2.15.0</version>
            </dependency></dependencies></dependencyManagement>
            """));
    write(
        "lib/pom.xml",
        pom(
            "lib",
            parent
                + """
                <build><sourceDirectory>java</sourceDirectory></build>
                <dependencies>
                  <dependency>
                    <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId>
                  </dependency>
                  <dependency>
                    <groupId>shop</groupId><artifactId>fixtures</artifactId>
                    <version>1-SNAPSHOT</version><scope>test</scope>
                  </dependency>
                </dependencies>
                """));
    write(
        "app/pom.xml",
        pom(
            "app",
            parent
                + """
                <dependencies><dependency>
                  <groupId>shop</groupId><artifactId>lib</artifactId><version>1-SNAPSHOT</version>
                </dependency></dependencies>
                """));
    write("lib/java/lib/Lib.java", "package lib; public class Lib { com.google.gson.Gson g; }");
    write("app/src/main/java/app/App.java", "package app; class App extends lib.Lib {}");
    write("app/src/test/java/app/AppTest.java", "does not compile");
  }

  @Test
  void aReactorThatWasNeverBuiltIsOneProgram() {
    writeReactor();

    MavenProgram program = read(root);

    assertThat(program.sources().files())
        .extracting(SourceFile::name)
        .containsExactly("app/App.java", "lib/Lib.java");
    assertThat(program.classes().get(0).resolve("lib/Lib.class")).exists();
    assertThat(program.classes().get(1).resolve("app/App.class")).exists();
    assertThat(program.options().classPath()).anyMatch(jar -> jar.endsWith("gson-2.15.0.jar"));
    assertThat(program.options().release()).isEqualTo(11);
    assertThat(program.options().encoding()).isEqualTo(StandardCharsets.ISO_8859_1);
    assertThat(root.resolve("app/target")).doesNotExist();
  }

  @Test
  void oneModuleHasItsSiblingsAsLibraries() {
    writeReactor();

    MavenProgram program = read(root.resolve("app"));

    assertThat(program.sources().files()).extracting(SourceFile::name).containsOnly("app/App.java");
    assertThat(program.classes()).hasSize(1);
    assertThat(program.options().classPath().get(0).resolve("lib/Lib.class")).exists();
  }

  @Test
  void generatedCodeComesFromTheBuildUnlessThatIsOutOfDate() throws IOException {
    write("pom.xml", pom("app", ""));
    write("src/main/java/App.java", "class App { Generated g; }");
    Path classes = root.resolve("target/classes");
    SourceCompiler.compile(classes, "class App { Generated g; }", "class Generated {}");
    EffectivePom pom = EffectivePom.readAll(root, scratch).get(0);
    Input sources = new Input.Sources(root.resolve("src"));
    SourceSet written = SourceSet.read(List.of(sources), SourceOptions.DEFAULT, Progress.SILENT);
    ModuleClasses compiler = new ModuleClasses(List.of(), scratch, Progress.SILENT);

    assertThat(compiler.of(pom.toModule(), written, SourceOptions.DEFAULT)).contains(classes);

    FileTime later = FileTime.from(Instant.now().plusSeconds(60));
    Files.setLastModifiedTime(root.resolve("src/main/java/App.java"), later);
    assertThatThrownBy(() -> compiler.of(pom.toModule(), written, SourceOptions.DEFAULT))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("App.java:1", "run `mvn compile` first");

    write("target/generated-sources/tool/Generated.java", "class Generated {}");
    Path fresh = compiler.of(pom.toModule(), written, SourceOptions.DEFAULT).orElseThrow();
    assertThat(fresh).isNotEqualTo(classes);
    assertThat(fresh.resolve("Generated.class")).exists();
  }

  @Test
  void aBrokenPomIsNamedWithMavensReason() {
    write("pom.xml", "<project><modelVersion>4.0.0</modelVersion></project>");

    assertThatThrownBy(() -> read(root))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(root.resolve("pom.xml").toString(), "'groupId' is missing")
        .hasMessageNotContaining("stack trace");
  }
}
