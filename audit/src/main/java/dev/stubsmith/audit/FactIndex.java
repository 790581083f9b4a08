package dev.stubsmith.audit;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the runtime checks that apply to each method body: its own, and those of the methods that
 * it overrides or, for a lambda, implements.
 */
final class FactIndex {
  private final Audit audit;
  private final ClassLoader loader;
  private final Map<String, List<String>> parents = new ConcurrentHashMap<>();

  FactIndex(Audit audit, ClassLoader loader) {
    this.audit = audit;
    this.loader = loader;
  }

  Map<MethodNode, List<RuntimeCheck>> checksByMethod(ClassNode type) {
    Map<String, List<RuntimeCheck>> ofLambdas = lambdaChecks(type);
    Map<MethodNode, List<RuntimeCheck>> checks = new HashMap<>();
    for (MethodNode method : type.methods) {
      String member = method.name + method.desc;
      List<RuntimeCheck> found = new ArrayList<>(ofLambdas.getOrDefault(member, List.of()));
      found.addAll(audit.checksOf(type.name, member));
      if (method.name.equals("<init>")) {
        // A field's fact must hold once the object is built.
        type.fields.forEach(field -> found.addAll(audit.checksOf(type.name, field.name)));
      } else if ((method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) == 0) {
        inherited(parentsOf(type.name), member).forEach(found::add);
      }
      checks.put(method, found);
    }
    return checks;
  }

  /**
   * A lambda's body takes its captured values first, so only facts without expressions carry over.
   */
  private Map<String, List<RuntimeCheck>> lambdaChecks(ClassNode type) {
    Map<String, List<RuntimeCheck>> checks = new HashMap<>();
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode insn : method.instructions) {
        if (insn instanceof InvokeDynamicInsnNode lambda
            && lambda.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
            && lambda.bsmArgs[1] instanceof Handle body
            && body.getName().startsWith("lambda$")) {
          List<String> implemented = List.of(Type.getReturnType(lambda.desc).getInternalName());
          checks.put(
              body.getName() + body.getDesc(),
              inherited(implemented, lambda.name + lambda.bsmArgs[0])
                  .filter(
                      c -> c.rule instanceof RuntimeCheck.WriteRule || c.fact.values().isEmpty())
                  .toList());
        }
      }
    }
    return checks;
  }

  /**
   * The promises on a method in these types and above. An overrider may ask less of its callers.
   */
  private Stream<RuntimeCheck> inherited(List<String> types, String member) {
    Set<String> all = new LinkedHashSet<>();
    types.forEach(type -> addWithAncestors(type, all));
    return all.stream()
        .flatMap(type -> audit.checksOf(type, member).stream())
        .filter(
            check -> !check.fact.isOnParameter() && !check.fact.annotation().equals("AlwaysCalls"));
  }

  private void addWithAncestors(String type, Set<String> all) {
    if (all.add(type)) {
      parentsOf(type).forEach(parent -> addWithAncestors(parent, all));
    }
  }

  /** Read from class files, since a transformer must not load classes. */
  private List<String> parentsOf(String type) {
    return type.startsWith("java/") ? List.of() : parents.computeIfAbsent(type, this::readParents);
  }

  private List<String> readParents(String type) {
    try (InputStream in = loader.getResourceAsStream(type + ".class")) {
      if (in == null) {
        return List.of();
      }
      ClassReader reader = new ClassReader(in);
      return Stream.concat(Stream.of(reader.getSuperName()), Stream.of(reader.getInterfaces()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + type, e);
    }
  }
}
