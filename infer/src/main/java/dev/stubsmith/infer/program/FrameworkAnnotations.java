package dev.stubsmith.infer.program;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AnnotationNode;

/**
 * The annotations that a framework may act on at run time, by calling a method or setting a field
 * where no analysis sees it. Those for checkers are none: {@code apply} writes them, and the
 * annotated code must give the same facts.
 */
public final class FrameworkAnnotations {
  private static final Pattern FOR_TOOLS =
      Pattern.compile(
          "L(java/lang|org/checkerframework|org/jspecify|dev/stubsmith/qual)/.*|.*/(Nullable|CheckForNull);");

  private FrameworkAnnotations() {}

  public static boolean areOn(MethodInfo method) {
    return areAmong(method.node().visibleAnnotations);
  }

  public static boolean areOn(FieldInfo field) {
    return areAmong(field.node().visibleAnnotations);
  }

  private static boolean areAmong(@Nullable List<AnnotationNode> annotations) {
    return annotations != null
        && !annotations.stream()
            .allMatch(annotation -> FOR_TOOLS.matcher(annotation.desc).matches());
  }
}
