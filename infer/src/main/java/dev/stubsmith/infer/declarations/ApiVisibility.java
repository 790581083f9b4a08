package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Member;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** A filter that keeps the facts about the inputs' public API, for a pack. */
final class ApiVisibility {
  private static final int VISIBLE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

  private final Program program;

  ApiVisibility(Program program) {
    this.program = program;
  }

  /**
   * The facts about the API. What they need on hidden members is for checking the inputs' own
   * source, which clients never do, so it is no longer needed.
   */
  List<Fact> select(List<Fact> facts) {
    return facts.stream()
        .filter(fact -> includes(fact.claim().member()))
        .map(
            fact ->
                new Fact(
                    fact.claim(),
                    fact.reason(),
                    fact.standing(),
                    fact.needs().stream().filter(need -> includes(need.member())).toList()))
        .toList();
  }

  private boolean includes(Member member) {
    ClassInfo owner = program.classOf(member);
    if (owner == null || !owner.isInput() || !includes(owner)) {
      return false;
    }
    MethodInfo method = program.method(member);
    FieldInfo field = program.field(member);
    return member.isClass()
        || (method != null && method.has(VISIBLE))
        || (field != null && field.has(VISIBLE));
  }

  private boolean includes(ClassInfo type) {
    if (type.canonicalName() == null || !type.has(VISIBLE)) {
      return false;
    }
    String outerName = type.outerName();
    if (outerName == null) {
      return !type.origin().isJdk() || program.jdk().exports(type.packageName());
    }
    ClassInfo outer = program.find(outerName);
    return outer != null && outerName.length() < type.name().length() && includes(outer);
  }
}
