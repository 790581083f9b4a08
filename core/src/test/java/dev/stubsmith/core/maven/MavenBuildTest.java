package dev.stubsmith.core.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.build.ProjectFolder;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.stubs.claim.Member;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the real Maven, which is slow, so one reactor that was never built has all the cases. */
class MavenBuildTest {
  private static final String ASM = "<groupId>org.ow2.asm</groupId><version>9.11.1</version>";

  @TempDir static Path root;
  private static ProjectFolder project;
  private static Workspace workspace;

  @BeforeAll
  static void readReactor() {
    project =
        new ProjectFolder(root)
            .with(
                "pom.xml",
                """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>shop</groupId><artifactId>all</artifactId><version>1-SNAPSHOT</version>
          <packaging>pom</packaging>
          <modules><module>app</module><module>lib</module><module>legacy</module></modules>
          <properties><project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding></properties>
          <profiles><profile><id>more</id><modules><module>extras</module></modules></profile></profiles>
        </project>
        """);
    module(
        "lib",
        """
        <properties><maven.compiler.release>11</maven.compiler.release></properties>
        <dependencies>
          <dependency>%s<artifactId>asm-tree</artifactId>
            <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
          </dependency>
          <dependency>
            <groupId>com.google.code.gson</groupId><artifactId>gson</artifactId>
            <version>2.15.0</version><scope>runtime</scope>
          </dependency>
          <dependency>
            <groupId>shop</groupId><artifactId>unpublished</artifactId><version>1</version>
            <scope>system</scope><systemPath>${java.home}/lib/jrt-fs.jar</systemPath>
          </dependency>
        </dependencies>
        <build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><configuration>
          <compileSourceRoots><root>java</root><root>${project.basedir}/more</root></compileSourceRoots>
          <excludes><exclude>**/Old*.java</exclude></excludes>
        </configuration></plugin></plugins></build>
        """
            .formatted(ASM));
    module(
        "app",
        """
        <properties>
          <maven.compiler.release>17</maven.compiler.release>
          <maven.compiler.enablePreview>true</maven.compiler.enablePreview>
        </properties>
        <dependencies>
          <dependency><groupId>shop</groupId><artifactId>lib</artifactId><version>1-SNAPSHOT</version></dependency>
          <dependency>%s<artifactId>asm-tree</artifactId></dependency>
        </dependencies>
        <build><plugins><plugin>
          <groupId>org.codehaus.mojo</groupId><artifactId>exec-maven-plugin</artifactId><version>3.6.4</version>
          <executions>
            <execution><id>early</id><phase>generate-sources</phase><goals><goal>exec</goal></goals></execution>
            <execution><id>unbound</id><goals><goal>java</goal></goals></execution>
          </executions>
        </plugin><plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <configuration><compilerArgs><arg>-Astubs=mine</arg></compilerArgs></configuration>
        </plugin></plugins></build>
        """
            .formatted(ASM));
    module("legacy", "<properties><maven.compiler.source>1.8</maven.compiler.source></properties>");
    project
        .with("lib/java/lib/Lib.java", "package lib; public class Lib { int n; void hook() {} }")
        .with("lib/java/lib/OldLib.java", "package lib; class OldLib { gone.Thing thing; }")
        .with(
            "lib/more/lib/Sub.java", "package lib; class Sub extends Lib { void hook() { n++; } }")
        .with(
            "app/src/main/java/app/App.java",
            """
            package app;
            class App extends lib.Lib {
              org.objectweb.asm.Type type() { return null; }
              int size(Object o) { return switch (o) { case String s -> s.length(); default -> 0; }; }
            }
            """)
        .with(
            "app/src/main/java/module-info.java",
            "module app { requires lib; requires org.objectweb.asm.tree; }")
        .with(
            "app/src/main/java/app/Shape.java",
            """
    package app;
    public sealed interface Shape permits app.round.Circle {
      default java.sql.Date made(Object o) { java.util.Objects.requireNonNull(null); return new java.sql.Date(0); }
    }
    """)
        .with(
            "app/src/main/java/app/round/Circle.java",
            "package app.round; public record Circle() implements app.Shape {}")
        .with(
            "app/mine/Objects.astub",
            """
    package java.util;
    import org.checkerframework.checker.nullness.qual.*;
    class Objects { static <T> @NonNull T requireNonNull(@Nullable T obj); }
    """)
        .with("app/src/test/java/app/AppTest.java", "does not compile")
        .with(
            "legacy/src/main/java/old/Names.java",
            "package old; class Names { sun.security.x509.X500Name name() { return null; } }");
    workspace = project.open();
  }

  private static void module(String name, String rest) {
    project.with(
        name + "/pom.xml",
        """
        <project><modelVersion>4.0.0</modelVersion>
          <parent><groupId>shop</groupId><artifactId>all</artifactId><version>1-SNAPSHOT</version></parent>
          <artifactId>%s</artifactId>%s
        </project>
        """
            .formatted(name, rest));
  }

  @AfterAll
  static void close() {
    workspace.close();
  }

  private static SourceOptions optionsOf(String id) {
    return workspace.modules().stream()
        .filter(each -> each.module().id().equals(id))
        .findFirst()
        .orElseThrow()
        .options();
  }

  @Test
  void theSourcesAreThoseThatTheCompilerPluginGets() {
    assertThat(workspace.sources().files())
        .extracting(SourceFile::name)
        .containsExactly(
            "app/App.java",
            "app/Shape.java",
            "app/round/Circle.java",
            "lib/Lib.java",
            "lib/Sub.java",
            "module-info.java",
            "old/Names.java");
    assertThat(ProjectFolder.annotationsOn(workspace, "lib.Lib", "hook"))
        .containsExactly("@WritesFields(\"n\")");
    assertThat(root.resolve("app/target")).doesNotExist();
  }

  @Test
  void eachModuleHasItsOwnClassPathAndOptions() {
    assertThat(optionsOf("shop:lib").classPath())
        .extracting(jar -> jar.getFileName().toString())
        .containsExactly("asm-tree-9.11.1.jar", "jrt-fs.jar");
    assertThat(optionsOf("shop:app").classPath()).anyMatch(jar -> jar.endsWith("asm-9.11.1.jar"));
    assertThat(optionsOf("shop:lib").release()).isEqualTo(11);
    assertThat(optionsOf("shop:lib").encoding()).isEqualTo(StandardCharsets.ISO_8859_1);
  }

  @Test
  void whatMayHoldUnseenCodeIsNamed() {
    assertThat(project.warnings())
        .satisfiesExactly(
            profile ->
                assertThat(profile)
                    .contains("shop:all has modules in profiles that are off", "extras"),
            plugin ->
                assertThat(plugin)
                    .contains(
                        "shop:app was compiled without exec-maven-plugin:exec;", "`mvn compile`"));
  }

  @Test
  void aCheckerCompilesEachModuleAsTheBuildDoes() {
    CheckerResult result =
        CheckerRun.of(CheckerChoice.NULLNESS.stockClass(), workspace.compilation())
            .withOptions("-AskipDefs=^lib")
            .execute();

    assertThat(result.crashes()).isEmpty();
    assertThat(result.warnings())
        .extracting(warning -> warning.file() + ":" + warning.line())
        .containsExactly("app/App.java:3", "old/Names.java:1");
  }

  @Test
  void oneModuleHasItsSiblingsAsLibraries() {
    try (Workspace app = new ProjectFolder(root.resolve("app")).open()) {
      assertThat(app.sources().files())
          .extracting(SourceFile::name)
          .contains("app/App.java")
          .doesNotContain("lib/Lib.java");
      assertThat(app.sourceOptions().classPath().get(0).resolve("lib/Lib.class")).exists();
    }
  }

  @Test
  void aBrokenPomIsNamedWithMavensReason(@TempDir Path broken) {
    ProjectFolder folder =
        new ProjectFolder(broken)
            .with("pom.xml", "<project><modelVersion>4.0.0</modelVersion></project>");

    assertThatThrownBy(folder::open)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(broken.resolve("pom.xml").toString(), "'groupId' is missing")
        .hasMessageNotContaining("stack trace");
  }

  @Test
  void aLibraryMemberInTheBuildsOwnStubsGetsNoneOfOurs() {
    assertThat(
            workspace.isInScope(
                new Member(
                    "java.util.Objects",
                    "requireNonNull",
                    "(Ljava/lang/Object;)Ljava/lang/Object;")))
        .isFalse();
    assertThat(
            workspace.isInScope(
                new Member("java.util.Objects", "hashCode", "(Ljava/lang/Object;)I")))
        .isTrue();
  }

  @Test
  void modulesThatMavensOptionsLeaveOutAreNamed(@TempDir Path other) {
    String pom =
        "<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>%s</artifactId><version>1</version>%s</project>";
    ProjectFolder part =
        new ProjectFolder(other)
            .with(".mvn/maven.config", "-pl\na\n")
            .with(
                "pom.xml",
                pom.formatted(
                    "all",
                    "<packaging>pom</packaging><modules><module>a</module><module>b</module></modules>"))
            .with("a/pom.xml", pom.formatted("a", ""))
            .with("b/pom.xml", pom.formatted("b", ""))
            .with("a/src/main/java/A.java", "class A {}");

    try (Workspace opened = part.open()) {
      assertThat(opened.sources().files()).extracting(SourceFile::name).containsExactly("A.java");
    }
    assertThat(part.warnings()).singleElement().asString().endsWith("not analysed: b");
  }
}
