package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.Identifiers;
import dev.stubsmith.stubs.claim.Member;
import org.objectweb.asm.Opcodes;

/** Whether a stub can name a class, and if so in which top-level class. */
sealed interface Nesting {
  record Within(ClassInfo topLevel) implements Nesting {}

  record Unnamed(String reason) implements Nesting {}

  static Nesting of(String binaryName, Program program) {
    ClassInfo type = program.classOf(Member.ofClass(binaryName));
    if (type == null) {
      return new Unnamed("its class is not among the inputs or on the class path");
    }
    String name = type.canonicalName();
    if (name == null) {
      return new Unnamed("it is in a local, anonymous or synthetic class");
    }
    if (!Identifiers.isTypeName(name)) {
      return new Unnamed("its class has a name that Java cannot spell");
    }
    if (type.has(Opcodes.ACC_ANNOTATION)) {
      return new Unnamed("checkers read no stub for the members of an annotation type");
    }
    String outerName = type.outerName();
    if (outerName == null) {
      return new Within(type);
    }
    ClassInfo outer = program.find(outerName);
    boolean listed =
        outer != null
            && outerName.length() < type.name().length()
            && outer.node().innerClasses.stream().anyMatch(inner -> inner.name.equals(type.name()));
    return listed
        ? of(outerName.replace('/', '.'), program)
        : new Unnamed("the class around its class is missing, or does not list it");
  }
}
