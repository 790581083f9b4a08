package dev.stubsmith.checker.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.source.tree.MethodTree;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SourceVisitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckerRunTest {
  @AutoClose private final Scratch scratch = new Scratch();

  @Test
  void reportsEveryWarningAndKeepsStubProblemsApart(@TempDir Path folder) throws IOException {
    Compilation compilation =
        Compilation.ofTexts(
            scratch,
            "package a; class Many { void f(String[] s) {\n" + "s[0] = null;\n".repeat(120) + "}}",
            "package a; class Stubbed { private static String f() { return null; } }");
    Path stub =
        Files.writeString(
            folder.resolve("my \"odd\" name.astub"),
            """
            package a;
            import org.checkerframework.checker.nullness.qual.Nullable;
            class Stubbed {
              private static @Nullable String f();
              @Nullable String gone();
            }
            """);

    CheckerResult result =
        CheckerRun.of(CheckerChoice.NULLNESS.stockClass(), compilation)
            .withStubs(List.of(stub))
            .execute();

    assertThat(result.warnings()).hasSize(120).allMatch(w -> w.file().equals("a/Many.java"));
    assertThat(result.warnings().get(119).toString()).startsWith("a/Many.java:121: [assignment] ");
    assertThat(result.stubProblems()).singleElement().asString().contains("line 5", "gone()");
    assertThat(result.crashes()).isEmpty();
  }

  @Test
  void checksAClassThatIsSealedAcrossPackages() {
    Compilation compilation =
        Compilation.ofTexts(
            scratch,
            "module m { requires absent.library; }",
            "package p; public sealed interface A permits q.B {}",
            "package q; public final class B implements p.A { String f() { return null; } }");

    CheckerResult result =
        CheckerRun.of(CheckerChoice.NULLNESS.nativeClass(), compilation).execute();

    assertThat(result.warnings()).map(Warning::file).containsExactly("q/B.java");
  }

  /** Warns about every method, and fails on two names. */
  public static final class Fragile extends SourceChecker {
    @Override
    protected SourceVisitor<?, ?> createSourceVisitor() {
      // SourceChecker expects someone to have asked for this.
      getTreePathCacher();
      return new SourceVisitor<Void, Void>(this) {
        @Override
        public Void visitMethod(MethodTree method, Void unused) {
          switch (method.getName().toString()) {
            case "crash" -> throw new IllegalStateException("out of my depth");
            case "die" -> Runtime.getRuntime().halt(9);
            default -> reportWarning(method, "seen");
          }
          return null;
        }
      };
    }
  }

  @Test
  void namesTheFileOfACrashAndChecksTheOthers() {
    Compilation compilation =
        Compilation.ofTexts(scratch, "interface A { void crash(); }", "interface B { void f(); }");

    CheckerResult result = CheckerRun.of(Fragile.class.getName(), compilation).execute();

    assertThat(result.crashes()).singleElement().asString().contains("A.java", "out of my depth");
    assertThat(result.warnings()).extracting(Warning::file).containsExactly("B.java");
  }

  @Test
  void takesADeadJvmAsACrashInEveryFile() {
    Compilation compilation = Compilation.ofTexts(scratch, "interface A { void die(); }");

    CheckerResult result = CheckerRun.of(Fragile.class.getName(), compilation).execute();

    assertThat(result.crashes()).singleElement().matches(crash -> crash.affects("Any.java"));
    assertThat(result.crashes().get(0).cause()).contains("status 9");
  }

  @Test
  void findsAProcessorOnTheUsersClassPath(@TempDir Path folder) {
    SourceCompiler.compile(
        folder,
        """
        package mine;
        import java.util.Set;
        import javax.annotation.processing.*;
        import javax.lang.model.element.TypeElement;
        @SupportedAnnotationTypes("*")
        public class Picky extends AbstractProcessor {
          public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
            round.getRootElements().forEach(root -> processingEnv.getMessager()
                .printMessage(javax.tools.Diagnostic.Kind.WARNING, "[picky] no", root));
            return false;
          }
        }
        """);
    SourceOptions options = SourceOptions.DEFAULT.plusClassPath(List.of(folder));
    Compilation compilation = Compilation.of(SourceSet.ofTexts("class A {}"), options, scratch);

    assertThat(CheckerRun.of("mine.Picky", compilation).execute().warnings())
        .extracting(Warning::key)
        .containsExactly("picky");
    assertThatThrownBy(CheckerRun.of("mine.Absent", compilation)::execute)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot find the checker mine.Absent");
  }

  @Test
  void refusesAnUnknownShortName() {
    assertThatThrownBy(() -> CheckerChoice.named("nulness"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("nullness, index, resourceleak");
  }
}
