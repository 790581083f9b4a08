package dev.stubsmith.infer.signature;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The parameters that a method has in the source. A constructor's descriptor may start with more,
 * and each attribute of the class file may or may not count those.
 */
final class SourceParameters {
  private final MethodInfo method;
  private final Type[] all;
  private final int hidden;

  SourceParameters(MethodInfo method) {
    this.method = method;
    this.all = Type.getArgumentTypes(method.descriptor());
    this.hidden = Math.min(all.length, method.argumentOf(1) - (method.isStatic() ? 0 : 1));
  }

  int count() {
    return all.length - hidden;
  }

  /** Whether a list of this size can be the parameters, with or without the hidden ones. */
  boolean fits(int size) {
    return size == all.length || size == count();
  }

  /** A fitting list without the hidden parameters. */
  <T> List<T> declared(List<T> items) {
    return new ArrayList<>(items.subList(items.size() - count(), items.size()));
  }

  List<Parameter> parameters(List<StubType> types, AnnotationNodes annotations) {
    MethodNode node = method.node();
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      // Java and the Checker Framework disagree on which dimension "[]..." annotates.
      boolean varargs =
          method.has(Opcodes.ACC_VARARGS)
              && i == types.size() - 1
              && types.get(i) instanceof StubType.ArrayOf array
              && !(array.component() instanceof StubType.ArrayOf);
      List<Annotation> declared =
          annotations.read(
              on(i, node.visibleParameterAnnotations, node.visibleAnnotableParameterCount),
              on(i, node.invisibleParameterAnnotations, node.invisibleAnnotableParameterCount));
      parameters.add(new Parameter(name(i), declared, types.get(i), varargs));
    }
    return parameters;
  }

  private @Nullable List<AnnotationNode> on(
      int parameter, List<AnnotationNode> @Nullable [] byParameter, int listed) {
    int index = parameter + Math.max(0, Math.min(hidden, listed - count()));
    return byParameter == null || index >= byParameter.length ? null : byParameter[index];
  }

  private String name(int parameter) {
    MethodNode node = method.node();
    String name = null;
    if (node.parameters != null && node.parameters.size() == all.length) {
      name = node.parameters.get(hidden + parameter).name;
    }
    if (name == null && node.localVariables != null) {
      int slot = method.isStatic() ? 0 : 1;
      for (int i = 0; i < hidden + parameter; i++) {
        slot += all[i].getSize();
      }
      for (LocalVariableNode local : node.localVariables) {
        name = name == null && local.index == slot ? local.name : name;
      }
    }
    return name != null && Identifiers.isName(name) ? name : "arg" + parameter;
  }
}
