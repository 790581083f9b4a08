package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Programs at the limits of the class file format, and class files that no compiler writes. */
class RobustnessTest {
  @TempDir Path root;

  private String facts(Path classes) throws IOException {
    Path json = root.resolve("facts.json");
    Cli result = Cli.run("infer", classes, "-o", root.resolve("deep/out"), "--json", json);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return Files.readString(json).replaceAll("\\s", "");
  }

  private static String fact(String member, String annotation) {
    return "\"member\":\""
        + member
        + "\",\"target\":\"method\",\"annotation\":\""
        + annotation
        + "\"";
  }

  private static ClassWriter newClass(String name) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(Opcodes.V1_5, ACC_PUBLIC, name, null, "java/lang/Object", null);
    type.visitField(ACC_STATIC, "count", "I", null, null);
    return type;
  }

  private static void addMethod(
      ClassWriter type, String name, String descriptor, Consumer<MethodVisitor> code) {
    MethodVisitor method = type.visitMethod(ACC_STATIC, name, descriptor, null, null);
    code.accept(method);
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private static void raise(MethodVisitor method) {
    method.visitTypeInsn(Opcodes.NEW, "java/lang/Error");
    method.visitInsn(Opcodes.DUP);
    method.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Error", "<init>", "()V", false);
    method.visitInsn(Opcodes.ATHROW);
  }

  private static void writeCount(MethodVisitor method) {
    method.visitInsn(Opcodes.ICONST_1);
    method.visitFieldInsn(Opcodes.PUTSTATIC, "A", "count", "I");
  }

  private Path save(String file, ClassWriter type) throws IOException {
    Path classes = Files.createDirectories(root.resolve("classes"));
    Files.write(classes.resolve(file + ".class"), type.toByteArray());
    return classes;
  }

  /** Methods m0, m1 and so on, each passing its array and index to the next; then the last one. */
  private Path chain(int length, Consumer<MethodVisitor> last) throws IOException {
    ClassWriter type = newClass("A");
    for (int i = 0; i < length; i++) {
      String next = "m" + (i + 1);
      addMethod(type, "m" + i, "([II)V", method -> call(method, next));
    }
    addMethod(
        type,
        "m" + length,
        "([II)V",
        method -> {
          method.visitVarInsn(Opcodes.ALOAD, 0);
          method.visitVarInsn(Opcodes.ILOAD, 1);
          method.visitInsn(Opcodes.IALOAD);
          method.visitFieldInsn(Opcodes.PUTSTATIC, "A", "count", "I");
          last.accept(method);
        });
    return save("A", type);
  }

  private static void call(MethodVisitor method, String name) {
    method.visitVarInsn(Opcodes.ALOAD, 0);
    method.visitVarInsn(Opcodes.ILOAD, 1);
    method.visitMethodInsn(Opcodes.INVOKESTATIC, "A", name, "([II)V", false);
  }

  @Test
  void factsTravelUpAChainOfTenThousandCalls() throws IOException {
    assertThat(facts(chain(10_000, RobustnessTest::raise)))
        .contains(fact("m0([II)V", "ThrowsException"), fact("m0([II)V", "WritesFields"));
  }

  @Test
  void aWriteReachesAllOfACycleOfFiveThousandMethods() throws IOException {
    assertThat(facts(chain(4_999, method -> call(method, "m0"))))
        .contains(fact("m0([II)V", "WritesFields"))
        .doesNotContain("SideEffectFree");
  }

  /** Fills a method with branches, each around a step of three bytes, and then writes the field. */
  private static void fill(MethodVisitor method, Runnable step) {
    for (int bytes = 0; bytes < 65_528; bytes += 8) {
      Label skip = new Label();
      method.visitVarInsn(Opcodes.ILOAD, 0);
      method.visitVarInsn(Opcodes.ILOAD, 1);
      method.visitJumpInsn(Opcodes.IF_ICMPGE, skip);
      step.run();
      method.visitLabel(skip);
    }
    writeCount(method);
  }

  @Test
  void aMethodOf64KilobytesIsAnalysedOrElseUnknown() throws IOException {
    ClassWriter type = newClass("A");
    addMethod(type, "idle", "()V", method -> {});
    addMethod(
        type,
        "calls",
        "(II)V",
        method ->
            fill(
                method,
                () -> method.visitMethodInsn(Opcodes.INVOKESTATIC, "A", "idle", "()V", false)));
    // Here the places that the variable's value may come from grow with each branch.
    addMethod(type, "counts", "(II)V", method -> fill(method, () -> method.visitIincInsn(0, 1)));
    assertThat(facts(save("A", type)))
        .contains(fact("calls(II)V", "WritesFields"))
        .doesNotContain(fact("counts(II)V", "SideEffectFree"));
  }

  @Test
  void aMethodOverBudgetIsUnknownAndCounted() throws IOException {
    ClassWriter type = newClass("A");
    addMethod(
        type,
        "wide",
        "()V",
        method -> {
          for (int local = 0; local < 12_000; local++) {
            method.visitInsn(Opcodes.ICONST_0);
            method.visitVarInsn(Opcodes.ISTORE, local);
          }
          writeCount(method);
        });
    Path classes = save("A", type);
    assertThat(facts(classes)).doesNotContain("wide()V", "SideEffectFree");
    Cli result = Cli.run("infer", classes, "-o", root.resolve("out"));
    assertThat(result.out() + result.err()).containsPattern("1 methods? .*budget");
  }

  @Test
  void noClassNameLeadsOutOfTheOutputFolder() throws IOException {
    List<String> names =
        List.of(
            "../../../Up",
            root + "/Absolute",
            "..\\..\\Back",
            "a/./B",
            "a//B",
            "C:Drive",
            "nul\0",
            "line\nbreak",
            "quote\"*/",
            "x".repeat(300),
            "fine/Plain");
    for (String name : names) {
      ClassWriter type = newClass(name);
      addMethod(type, "m", "()V", RobustnessTest::raise);
      save("C" + names.indexOf(name), type);
    }
    facts(root.resolve("classes"));
    try (Stream<Path> files = Files.walk(root)) {
      assertThat(files.filter(file -> file.toString().endsWith(".astub")))
          .allMatch(file -> file.startsWith(root.resolve("deep/out")))
          .contains(root.resolve("deep/out/project/fine/Plain.astub"));
    }
  }

  @Test
  void classesThatExtendEachOtherDoNotHang() throws IOException {
    for (String pair : List.of("AB", "BA")) {
      ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      String name = pair.substring(0, 1);
      type.visit(Opcodes.V1_5, ACC_PUBLIC, name, null, pair.substring(1), new String[] {name});
      type.visitInnerClass(name, pair.substring(1), name, 0);
      addMethod(type, "m", "()V", RobustnessTest::raise);
      save(name, type);
    }
    assertThat(facts(root.resolve("classes"))).contains(fact("m()V", "ThrowsException"));
  }
}
