package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The {@link CheckerModel} of the Resource Leak Checker, which refines a field by the methods that
 * have been called on it.
 */
record ResourceLeakCheckerModel(VisibleAnnotations annotations, Hierarchy hierarchy)
    implements CheckerModel {
  @Override
  public AnnotationTopic topic() {
    return AnnotationTopic.OWNERSHIP;
  }

  @Override
  public boolean refines(FieldInfo field) {
    return annotations.on(field).anyMatch(this::isOwnership);
  }

  @Override
  public boolean refinesResultOf(MethodInfo callee) {
    return false;
  }

  /** A leak may show at any exit of a method that has a resource. */
  @Override
  public boolean checks(MethodAccesses code, int index) {
    MethodFlow flow = code.flow();
    boolean exits = flow.isReturn(index) || flow.insn(index).getOpcode() == Opcodes.ATHROW;
    return exits
        && (flow.method().argumentTypes().stream().anyMatch(this::isResource)
            || IntStream.range(0, flow.size()).mapToObj(code::at).anyMatch(this::yieldsResource));
  }

  @Override
  public boolean isRelational() {
    return false;
  }

  private boolean yieldsResource(MemberAccess access) {
    MethodInfo callee = access.callee();
    return (access.field() != null
            && (isResource(access.field().type()) || refines(access.field())))
        || (access.insn() instanceof TypeInsnNode named
            && isResource(Type.getObjectType(named.desc)))
        || (callee != null
            && (isResource(callee.returnType())
                || annotations.on(callee).stream().anyMatch(this::isOwnership)));
  }

  private boolean isResource(Type type) {
    ClassInfo named = hierarchy.classOf(type);
    return named != null
        && (hierarchy.isSubtype(named, "java/lang/AutoCloseable")
            || hierarchy.supertypes(named).stream()
                .flatMap(annotations::on)
                .anyMatch(this::isOwnership));
  }

  private boolean isOwnership(Claim claim) {
    return AnnotationTopic.of(claim.annotation()) == topic();
  }
}
