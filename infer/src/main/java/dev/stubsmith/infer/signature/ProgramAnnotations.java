package dev.stubsmith.infer.signature;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.AnnotationTypes;
import java.lang.annotation.ElementType;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** The annotation types among a program's inputs, class path and JDK. */
public record ProgramAnnotations(Program program) implements AnnotationTypes {
  @Override
  public Optional<Set<ElementType>> targets(String name) {
    StringBuilder internal = new StringBuilder(name.replace('.', '/'));
    ClassInfo type = program.find(internal.toString());
    for (int slash = internal.lastIndexOf("/");
        type == null && slash > 0;
        slash = internal.lastIndexOf("/")) {
      internal.setCharAt(slash, '$');
      type = program.find(internal.toString());
    }
    return Optional.ofNullable(type)
        .filter(found -> found.has(Opcodes.ACC_ANNOTATION))
        .map(this::targets);
  }

  private Set<ElementType> targets(ClassInfo type) {
    for (Annotation annotation : new ClassSignatures(type, program).header().annotations()) {
      if (annotation.type().equals("java.lang.annotation.Target")) {
        List<Value> listed =
            annotation.values().getOrDefault("value", new Value.ArrayValue(List.of())).items();
        return Stream.of(ElementType.values())
            .filter(
                target ->
                    listed.contains(
                        new Value.Expression(ElementType.class.getName() + "." + target)))
            .collect(Collectors.toSet());
      }
    }
    return AnnotationTypes.declarationTargets();
  }
}
