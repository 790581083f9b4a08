package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An annotation and its {@link Target} within a declaration. */
public record PlacedAnnotation(Target target, Annotation annotation) {
  /**
   * Every annotation of a declaration, leaving out those of its members and those on type
   * parameters, for which there is no {@link Target}.
   */
  public static List<PlacedAnnotation> on(Declaration declaration) {
    List<PlacedAnnotation> found = new ArrayList<>();
    if (declaration instanceof ClassStub type) {
      add(Target.CLASS, type.annotations(), found);
      add(Target.CLASS, type.typeAnnotations(), found);
    } else if (declaration instanceof FieldStub field) {
      add(Target.FIELD, field.annotations(), found);
      add(Target.FIELD, field.type(), found);
    } else if (declaration instanceof MethodStub method) {
      add(Target.METHOD, method.annotations(), found);
      add(Target.RETURN, method.result(), found);
      add(Target.RECEIVER, method.receiver(), found);
      int number = 1;
      for (Parameter parameter : method.parameters()) {
        Target target = Target.parameter(number++);
        add(target, parameter.annotations(), found);
        add(target, parameter.type(), found);
      }
    }
    return found;
  }

  private static void add(
      Target target, List<Annotation> annotations, List<PlacedAnnotation> found) {
    for (Annotation annotation : annotations) {
      found.add(new PlacedAnnotation(target, annotation));
    }
  }

  private static void add(Target target, @Nullable StubType type, List<PlacedAnnotation> found) {
    if (type == null) {
      return;
    }
    add(target, type.annotations(), found);
    if (type instanceof StubType.ArrayOf array) {
      add(inside(target, "["), array.component(), found);
    } else if (type instanceof StubType.Wildcard wildcard) {
      add(inside(target, "*"), wildcard.bound(), found);
    } else if (type instanceof StubType.Named named) {
      for (int i = 0; i < named.arguments().size(); i++) {
        add(inside(target, i + ";"), named.arguments().get(i), found);
      }
    }
  }

  private static Target inside(Target target, String step) {
    return new Target(target.kind(), target.parameter(), target.typePath() + step);
  }
}
