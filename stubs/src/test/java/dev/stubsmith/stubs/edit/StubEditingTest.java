package dev.stubsmith.stubs.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.util.List;
import org.junit.jupiter.api.Test;

class StubEditingTest {
  private static final Annotation PURE = Annotation.of("org.checkerframework.dataflow.qual.Pure");
  private static final Annotation OWNING =
      Annotation.of("org.checkerframework.checker.mustcall.qual.Owning");
  private static final Annotation POSITIVE =
      Annotation.of("org.checkerframework.checker.index.qual.Positive");

  private static StubFile read(String text) {
    return new StubReader().read(StubText.of("A.astub", text));
  }

  /** The method after the addition, which reading it back must find at the same place. */
  private static String add(String method, Target target, Annotation annotation) {
    StubFile file = read("class A { " + method + " }");
    StubInserter inserter = new StubInserter(file);
    PlacedAnnotation placed = new PlacedAnnotation(target, annotation);
    assertThat(inserter.add(file.classes().get(0).methods().get(0), StubType.named("A"), placed))
        .isTrue();
    String text = inserter.result();
    assertThat(PlacedAnnotation.on(read(text).classes().get(0).methods().get(0))).contains(placed);
    return text.substring(text.indexOf("class A { ") + 10, text.length() - 2);
  }

  @Test
  void annotationsGoToTheirPlace() {
    assertThat(add("@Deprecated(since = \"(,\") int f();", Target.METHOD, PURE))
        .isEqualTo("@Pure @Deprecated(since = \"(,\") int f();");
    assertThat(add("static <T extends List<T>> int f();", Target.RETURN, POSITIVE))
        .isEqualTo("static <T extends List<T>> @Positive int f();");
    assertThat(add("java.lang.Integer f();", Target.RETURN, POSITIVE))
        .isEqualTo("java.lang.@Positive Integer f();");
    assertThat(add("void f(Map<K, V> m, /* a, b */ final int n) {}", Target.parameter(2), POSITIVE))
        .isEqualTo("void f(Map<K, V> m, /* a, b */ final @Positive int n) {}");
    assertThat(add("void f(A this, final Reader r);", Target.parameter(1), OWNING))
        .isEqualTo("void f(A this, @Owning final Reader r);");
    assertThat(add("A(int... n);", Target.parameter(1), POSITIVE))
        .isEqualTo("A(int @Positive ... n);");
    assertThat(add("int[][] f();", new Target(Target.TargetKind.RETURN, 0, "["), POSITIVE))
        .isEqualTo("int[]@Positive [] f();");
    assertThat(add("void f(int n);", Target.RECEIVER, POSITIVE))
        .isEqualTo("void f(@Positive A this, int n);");
  }

  @Test
  void aPlaceThatTheTextLacksIsRefused() {
    StubFile file = read("class A { void f(int n[]); }");
    MethodStub method = file.classes().get(0).methods().get(0);
    PlacedAnnotation onArray = new PlacedAnnotation(Target.parameter(1), POSITIVE);
    assertThat(new StubInserter(file).add(method, StubType.named("A"), onArray)).isFalse();
  }

  @Test
  void additionsFollowTheFilesLineEndsAndImports() {
    StubFile file =
        read("\uFEFFpackage p;\r\nimport my.Pure;\r\nclass A {\r\n\tint f();\r\n} // end\r\n");
    ClassStub type = file.classes().get(0);
    ClassStub more =
        read("import " + POSITIVE.type() + "; class A { @Positive int g(); }").classes().get(0);
    StubInserter inserter = new StubInserter(file);

    inserter.add(
        type.methods().get(0), StubType.named("A"), new PlacedAnnotation(Target.METHOD, PURE));
    inserter.addMembers(type, List.copyOf(more.methods()));

    assertThat(inserter.result())
        .isEqualTo(
            """
            \uFEFFpackage p;
            import my.Pure;
            import org.checkerframework.checker.index.qual.Positive;
            class A {
            \t@org.checkerframework.dataflow.qual.Pure
            \tint f();

              @Positive int g();
            } // end
            """
                .replace("\n", "\r\n"));
  }

  @Test
  void erasingKeepsWhatPeopleWrote() {
    StubFile file =
        read(
            """
            import org.checkerframework.dataflow.qual.Pure;
            class A {
              @Pure
              int first();

              // About kept.
              @Pure
              int kept(@Deprecated int n);

              @Pure
              int noted(/* in cents */ int n);

              @Pure
              int last();
            }
            """);
    List<MethodStub> methods = file.classes().get(0).methods();
    StubEraser eraser = new StubEraser(file);

    eraser.delete(methods.get(0), "gone");
    eraser.delete(methods.get(1).annotations().get(0));
    eraser.commentOut(methods.get(1).parameters().get(0).annotations().get(0), "wrong");
    eraser.delete(methods.get(2), "gone");
    eraser.delete(methods.get(3), "gone");

    assertThat(eraser.result())
        .isEqualTo(
            """
            import org.checkerframework.dataflow.qual.Pure;
            class A {
              // About kept.
              int kept(/* wrong: @Deprecated */ int n);

              // gone: @Pure
              // int noted(/* in cents */ int n);
            }
            """);
  }
}
