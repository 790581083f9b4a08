package dev.stubsmith.stubs.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StubReaderTest {
  private static final String IMPORTS =
      "import org.checkerframework.dataflow.qual.*; import org.checkerframework.checker.nullness.qual.*;\n";

  private static StubFile read(String text) {
    return new StubReader().read(StubText.of("t.astub", text));
  }

  /** Each annotation as {@code class member target path annotation}. */
  private static List<String> annotations(StubFile file) {
    List<String> found = new ArrayList<>();
    for (ClassStub type : file.classes().stream().flatMap(ClassStub::withNested).toList()) {
      List<Declaration> members = new ArrayList<>(type.fields());
      members.addAll(type.methods());
      for (Declaration member : members) {
        for (PlacedAnnotation one : PlacedAnnotation.on(member)) {
          found.add(
              "%s#%s %s%s %s"
                  .formatted(
                      type.binaryName(),
                      member.name(),
                      one.target().label(),
                      one.target().typePath(),
                      one.annotation()));
        }
      }
    }
    return found;
  }

  @Test
  void readsSeveralPackagesBodiesAndMissingBodies() {
    StubFile file =
        read(
            IMPORTS
                + """
                class Unpackaged { @Pure int f(); }
                @Deprecated package a;
                class A {
                  static final String TEXT = "package x; } (); \\" {", BLOCK = \"""
                      }; import y;\""";
                  int[] numbers = {f(1)};
                  @Pure A(int x) throws java.io.IOException;
                  @Pure int body() { if (true) { return '}'; } /* } */ return switch (1) { default -> { yield 2; } }; }
                  enum E { X(1) { void g() {} }, Y(2); @Pure E(int i); }
                  @interface N { int value(); String s() default "x"; }
                  interface I { @Pure default void d(); }
                }
                package b.c;
                import dev.stubsmith.qual.ThrowsException;
                class Map$Entry { @ThrowsException void fail(); }
                """);
    assertThat(annotations(file))
        .containsExactly(
            "Unpackaged#f method @Pure",
            "a.A#<init> method @Pure",
            "a.A#body method @Pure",
            "a.A$E#<init> method @Pure",
            "a.A$I#d method @Pure",
            "b.c.Map$Entry#fail method @ThrowsException");
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void givesTypeAnnotationsToTheTypesThatTheyStandOn() {
    String stub =
        """
        class A<E> {
          @Nullable String a, b[];
          @Pure @Nullable String @NonNull [] f(@PolyNull A<E> this, Map<String, ? extends @Nullable E> m, int @Nullable ... r);
          <T> @Nullable T g();
          @Nullable A();
        }
        """;
    assertThat(annotations(read(IMPORTS + stub)))
        .containsExactly(
            "A#a field @Nullable",
            "A#b field[ @Nullable",
            "A#f method @Pure",
            "A#f return @NonNull",
            "A#f return[ @Nullable",
            "A#f receiver @PolyNull",
            "A#f parameter 11;* @Nullable",
            "A#f parameter 2 @Nullable",
            "A#g return @Nullable",
            "A#<init> return @Nullable");
  }

  @Test
  void spellsOutRecordComponents() {
    assertThat(
            annotations(
                read(
                    IMPORTS
                        + "record R(@Nullable String a, @Pure int b) { @Pure R {} String a(); }")))
        .containsExactly(
            "R#a field @Nullable",
            "R#b method @Pure",
            "R#<init> method @Pure",
            "R#<init> parameter 1 @Nullable");
  }

  @Test
  void readsValues() {
    StubFile file =
        read(
            """
            import x.A; import x.Color; import static x.Color.RED; import java.io.*;
            class C { @A(s = "a" + "\\n", n = {-1, 0x80000000, 'a', -9223372036854775808L}, b = true,
                c = {IOException.class, Error.class, Local.class}, e = {RED, Color.BLUE}) void f(); }
            """);
    assertThat(file.classes().get(0).methods().get(0).annotations().get(0).arguments())
        .isEqualTo(
            "(s = \"a\\012\", n = {-1, -2147483648, 97, -9223372036854775808L}, b = true, c ="
                + " {java.io.IOException.class, java.lang.Error.class, Local.class}, e ="
                + " {x.Color.RED, x.Color.BLUE})");
  }

  @Test
  void warnsOfWhatACheckerWouldPassOver() {
    StubFile file =
        read(
            """
            import dev.stubsmith.qual.Throws;
            class A {
              @Pure void f();
              @Pure @Throws @Override void g();
            }
            import x.Late;
            """);
    assertThat(annotations(file)).containsExactly("A#g method @Override");
    assertThat(file.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).startsWith("t.astub:3: @Pure has no import"),
            warning -> assertThat(warning).startsWith("t.astub:4: @Throws").contains("not exist"),
            warning -> assertThat(warning).startsWith("t.astub:6: an import follows a class"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "class A {~  void f(;~} | 2",
        "package a~class A {} | 1",
        "~import a.;~class A {} | 2",
        "class A {~~ String s = \"open;~} | 3",
        "class A {~  void f(); | 2",
        "class A {}~void f(); | 2",
        "import x.B; class A {~@B(99999999999) int f; } | 2"
      })
  void anErrorNamesFileAndLine(String text, int line) {
    assertThatThrownBy(() -> read(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("t.astub:" + line + ": ");
  }

  @Test
  void refusesEndlessNesting() {
    assertThatThrownBy(() -> read("class A {".repeat(100_000))).isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void spansPointIntoTheOriginalText(String lineEnd) {
    String text =
        ("\uFEFF" + IMPORTS + "class A {\n\tA(); /* é */ A(int i); @Pure A(long l);\n}")
            .replace("\n", lineEnd);
    StubFile file = read(text);
    MethodStub last = file.classes().get(0).methods().get(2);
    Span method = file.span(last);
    Span annotation = file.span(last.annotations().get(0));
    assertThat(text.substring(method.start(), method.end())).isEqualTo("@Pure A(long l);");
    assertThat(text.substring(annotation.start(), annotation.end())).isEqualTo("@Pure");
    assertThat(annotation.line()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "ISO-8859-1"})
  void readsOtherEncodingsWithAWarning(String charset) {
    byte[] bytes = "class Café {}".getBytes(Charset.forName(charset));
    StubFile file = new StubReader().read(StubText.decode("t.astub", null, bytes));
    assertThat(file.classes().get(0).name()).isEqualTo("Café");
    assertThat(file.warnings()).singleElement().asString().contains("UTF-8");
    assertThat(file.source().text().getBytes(file.source().charset())).isEqualTo(bytes);
  }

  @Test
  void findsStubsInFoldersAndJars(@TempDir Path folder) throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("a")).resolve("A.astub"), "class A {}");
    Files.writeString(folder.resolve("notes.txt"), "no stub");
    try (var jar = new ZipOutputStream(Files.newOutputStream(folder.resolve("b.jar")))) {
      jar.putNextEntry(new ZipEntry("x/B.astub"));
      jar.write("class B {}".getBytes(StandardCharsets.UTF_8));
    }
    assertThat(new StubReader().read(folder))
        .extracting(file -> file.source().name())
        .containsExactly(
            folder.resolve("a/A.astub").toString(), folder.resolve("b.jar") + "!/x/B.astub");
    assertThatThrownBy(() -> new StubReader().read(folder.resolve("absent")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("absent: no such file");
  }
}
