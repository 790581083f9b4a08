package dev.stubsmith.infer.declarations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.load.ClassStore;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.read.StubText;
import dev.stubsmith.stubs.write.StubTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StubTranslatorTest {
  private static final Annotation PURE = Annotation.of("org.checkerframework.dataflow.qual.Pure");
  private static final String SOURCE =
      """
      package p;
      import java.lang.annotation.*;
      import java.util.*;
      import org.checkerframework.checker.mustcall.qual.*;
      import org.checkerframework.checker.nullness.qual.*;
      public class A<T extends @Nullable Object> extends Base {
        @Target(ElementType.TYPE_USE) @interface Lost {}
        void f(java.util.Date d) {}
        void f(java.sql.Date d) {}
        static class Optional {}
        void log(Optional missing) {}
        void log(String text) {}
        void log() {}
        @Lost String lost() { return ""; }
        Runnable anonymous = new Runnable() { public void run() {} };
        <U extends @NonNull Comparable<U>> @Nullable Inner typed(@Nullable A<T> this, List<? extends @Nullable U> list, @Nullable String @NonNull [] array) { return null; }
        @javax.annotation.CheckForNull String[] legacy(@javax.annotation.CheckForNull Object o) { return null; }
        @EnsuresNonNull("anonymous") @EnsuresNonNull("this.anonymous") void repeated(T item) {}
        class Inner { @MustCallAlias Inner(@MustCallAlias java.io.Reader in, @Owning @Nullable Object o) {} }
        enum E { X(null); E(@Owning @Nullable Object o) {} }
      }
      class Base { void inherited() {} }
      """;

  @TempDir static Path folder;
  private static Program program;
  private static Contracts contracts;
  private static StubTranslator declarations;

  @BeforeAll
  static void compile() throws IOException {
    Path classes =
        SourceCompiler.compile(
            Files.createDirectory(folder.resolve("classes")),
            SOURCE,
            "package javax.annotation; public @interface CheckForNull {}");
    Files.delete(classes.resolve("p/A$Lost.class"));
    Files.delete(classes.resolve("p/A$Optional.class"));
    Files.delete(classes.resolve("javax/annotation/CheckForNull.class"));
    Path trusted =
        Files.writeString(
            folder.resolve("trusted.astub"),
            """
            package p;
            import org.checkerframework.dataflow.qual.*;
            import java.sql.Date;
            class A { @Deterministic void f(Date d); @Deterministic void repeated(Object erased); }
            class Base { @Deterministic void misspelt(); }
            """);
    try (Workers workers = new Workers(1)) {
      program =
          new Program(
              List.of(ClassStore.open(classes, 17)),
              List.of(),
              List.of(),
              JdkImage.running(),
              workers);
    }
    contracts = new Contracts(program, List.of(trusted));
    declarations = new StubTranslator(program, contracts, new Workers(2));
  }

  private static MethodInfo method(String owner, String name, int overload) {
    return program.find(owner).methods(name).get(overload);
  }

  private static Claim pure(MethodInfo method) {
    return new Claim(method.member(), Target.METHOD, PURE);
  }

  private static String stubFor(Claim... claims) {
    return String.join("", declarations.stubsFor(List.of(claims)).tree().files().values());
  }

  private static List<String> declared(MethodInfo method) {
    return contracts.on(method).stream()
        .map(one -> one.source() + " " + one.target().label() + " " + one.annotation())
        .toList();
  }

  @Test
  void contractsCountParametersAsTheSourceDoes() {
    assertThat(declared(method("p/A$Inner", "<init>", 0)))
        .containsExactly(
            "CLASS_FILE method @MustCallAlias",
            "CLASS_FILE return @MustCallAlias",
            "CLASS_FILE parameter 1 @MustCallAlias",
            "CLASS_FILE parameter 2 @Owning",
            "CLASS_FILE parameter 2 @Nullable");
    assertThat(declared(method("p/A$E", "<init>", 0)))
        .containsExactly("CLASS_FILE parameter 1 @Owning", "CLASS_FILE parameter 1 @Nullable");
  }

  @Test
  void contractsUnwrapRepeatsAndFindTheRightOverload() {
    assertThat(declared(method("p/A", "repeated", 0)))
        .containsExactly(
            "CLASS_FILE method @EnsuresNonNull(\"anonymous\")",
            "CLASS_FILE method @EnsuresNonNull(\"this.anonymous\")",
            "TRUST_FILE method @Deterministic");
    assertThat(declared(method("p/A", "f", 0))).isEmpty();
    assertThat(declared(method("p/A", "f", 1))).containsExactly("TRUST_FILE method @Deterministic");
    assertThat(declared(method("java/util/Map", "get", 0)))
        .contains("ANNOTATED_JDK return @Nullable");
  }

  @Test
  void aTrustedMethodThatDoesNotExistDrawsAWarning() {
    assertThat(contracts.warnings())
        .singleElement()
        .asString()
        .contains("trusted.astub:5: p.Base declares no misspelt()");
  }

  @Test
  void aClaimNeverHidesTheAnnotatedJdk() {
    Annotation other =
        Annotation.of("org.checkerframework.dataflow.qual.SideEffectsOnly", List.of("#1"));
    assertThat(
            stubFor(new Claim(method("java/util/List", "clear", 0).member(), Target.METHOD, other)))
        .isEmpty();
  }

  @Test
  void restatesTheTypeAnnotationsOfClassFiles() {
    assertThat(
            stubFor(
                pure(method("p/A", "typed", 0)),
                pure(method("p/A", "legacy", 0)),
                pure(method("p/A$Inner", "<init>", 0))))
        .contains(
            "public class A<T extends @Nullable Object> {",
            "<U extends @NonNull Comparable<U>> @Nullable A.Inner typed(@Nullable A<T> this, List<? extends @Nullable U> list, @Nullable String @NonNull [] array);",
            "String @Nullable [] legacy(@Nullable Object o);",
            "@MustCallAlias\n    @Pure\n    Inner(@MustCallAlias Reader in, @Nullable Object o) {}")
        .doesNotContain("CheckForNull");
  }

  @Test
  void restatesTheAnnotatedJdkAndCheckersOwnStubsForLibraries() {
    StubTree tree =
        declarations
            .stubsFor(
                List.of(
                    pure(method("java/util/Optional", "orElse", 0)),
                    pure(method("java/lang/reflect/Constructor", "newInstance", 0))))
            .tree();
    assertThat(tree.project()).isEmpty();
    assertThat(tree.files().get("libraries/java/util/Optional.astub"))
        .contains("@NonNull class Optional<T>", "@PolyNull T orElse(@PolyNull T ");
    assertThat(tree.files().get("libraries/java/lang/reflect/Constructor.astub"))
        .contains("@MustCall({}) T newInstance");
  }

  @Test
  void confusableOverloadsGetOnlyWhatHoldsForAll() {
    Claim util = pure(method("p/A", "f", 0));
    Claim sql = pure(method("p/A", "f", 1));
    assertThat(stubFor(sql)).isEmpty();
    assertThat(stubFor(sql, util))
        .containsSubsequence("@Pure", "f(java.util.Date d)", "@Pure", "f(java.sql.Date d)");
  }

  @Test
  void leavesOutWhatACheckerCouldFindOnlyThroughAMissingClass() {
    assertThat(stubFor(pure(method("p/A", "log", 0)), pure(method("p/A", "log", 1)))).isEmpty();
    assertThat(stubFor(pure(method("p/A", "log", 2)))).contains("void log();");
  }

  @Test
  void saysWhyAClaimCannotBeStubbed() {
    Member typed = method("p/A", "typed", 0).member();
    BuiltStubs stubbed =
        declarations.stubsFor(
            List.of(
                pure(method("p/A", "f", 1)),
                new Claim(new Member("p.A", "gone", "()V"), Target.METHOD, PURE),
                pure(method("p/A", "lost", 0)),
                new Claim(typed, Target.parameter(3), PURE),
                pure(method("p/A$1", "run", 0)),
                pure(method("p/A$E", "<clinit>", 0))));
    assertThat(stubbed.tree().files()).isEmpty();
    assertThat(
            stubbed.skipped().stream()
                .map(BuiltStubs.OmittedClaim::reason)
                .collect(Collectors.joining("\n")))
        .containsSubsequence(
            "overload f(Ljava/util/Date;)V",
            "no such member",
            "erase @p.A.Lost",
            "no such place",
            "anonymous",
            "made the member up");
  }

  @Test
  void dropsFactsThatNeedAClaimWhichCannotBeStubbed() {
    Claim first = pure(method("p/A$1", "run", 0));
    Claim second = pure(method("p/A", "typed", 0));
    Claim third = pure(method("p/A", "legacy", 0));
    Reason reason = Reason.of("test");
    BuiltStubs stubbed =
        declarations.stubsForFacts(
            List.of(
                new Fact(third, reason, Fact.Standing.PROVED, List.of(second)),
                new Fact(second, reason, Fact.Standing.PROVED, List.of(first)),
                new Fact(first, reason, Fact.Standing.PROVED, List.of())));
    assertThat(stubbed.tree().files()).isEmpty();
    assertThat(stubbed.skipped()).hasSize(3);
  }

  @Test
  void matchesHandWrittenStubs() {
    String text =
        """
        package p;
        import org.checkerframework.checker.nullness.qual.*;
        import org.checkerframework.dataflow.qual.Pure;
        class A<T> {
          @Pure String[] legacy(@Nullable Object renamed);
          @Pure void f(java.sql.Date d);
          void gone(int i);
          void inherited();
          class Missing { int x; }
        }
        """;
    StubContents contents =
        declarations.match(List.of(declarations.reader().read(StubText.of("t.astub", text))));
    assertThat(contents.claims())
        .containsExactly(pure(method("p/A", "legacy", 0)), pure(method("p/A", "f", 1)));
    assertThat(contents.stated()).extracting(one -> one.span().line()).containsExactly(5, 5, 6);
    assertThat(contents.unmatched())
        .extracting(one -> one.name() + " " + one.span().line() + " " + one.inherited())
        .containsExactly("p.A#gone(int) 7 false", "p.A#inherited() 8 true", "p.A$Missing 9 false");
    assertThat(contents.warnings())
        .containsExactly("t.astub:6: checkers apply this to the overload f(Ljava/util/Date;)V");
  }
}
