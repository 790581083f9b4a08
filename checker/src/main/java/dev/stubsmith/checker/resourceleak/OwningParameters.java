package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.VariableElement;
import org.checkerframework.checker.mustcall.qual.Owning;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.BugInCF;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypeAnnotationUtils;
import org.jspecify.annotations.Nullable;

/**
 * Makes the consistency analysis check the {@code @Owning} parameters that come from stubs. It
 * reads that annotation from javac's symbol alone, so the symbol has it while the analysis runs.
 */
final class OwningParameters {
  private OwningParameters() {}

  static void whileDeclared(AnnotatedTypeFactory factory, ClassTree tree, Runnable analysis) {
    Map<VariableElement, Object> before = new HashMap<>();
    new TreeScanner<Void, Void>() {
      @Override
      public Void visitMethod(MethodTree method, Void unused) {
        for (VariableTree declaration : method.getParameters()) {
          VariableElement parameter = TreeUtils.elementFromDeclaration(declaration);
          AnnotationMirror owning =
              parameter == null || parameter.getAnnotation(Owning.class) != null
                  ? null
                  : factory.getDeclAnnotation(parameter, Owning.class);
          if (parameter != null && owning != null) {
            Object attributes = call(parameter, "getRawAttributes");
            before.put(parameter, attributes);
            declare(parameter, call(attributes, "append", compound(owning, factory)));
          }
        }
        return super.visitMethod(method, null);
      }
    }.scan(tree, null);
    try {
      analysis.run();
    } finally {
      before.forEach(OwningParameters::declare);
    }
  }

  private static Object compound(AnnotationMirror annotation, AnnotatedTypeFactory factory) {
    return invoke(
        TypeAnnotationUtils.class,
        null,
        "createCompoundFromAnnotationMirror",
        annotation,
        factory.getProcessingEnv());
  }

  private static void declare(VariableElement parameter, Object attributes) {
    call(parameter, "resetAnnotations");
    call(parameter, "setDeclarationAttributes", attributes);
  }

  private static Object call(Object receiver, String name, Object... arguments) {
    return invoke(receiver.getClass(), receiver, name, arguments);
  }

  /**
   * The signatures name javac's internal classes, which this module is not compiled against.
   * Returns the type for no result.
   */
  private static Object invoke(
      Class<?> type, @Nullable Object receiver, String name, Object... arguments) {
    try {
      Method method =
          Stream.of(type.getMethods())
              .filter(
                  one -> one.getName().equals(name) && one.getParameterCount() == arguments.length)
              .findFirst()
              .orElseThrow(() -> new NoSuchMethodException(name));
      return Objects.requireNonNullElse(method.invoke(receiver, arguments), type);
    } catch (ReflectiveOperationException e) {
      throw new BugInCF("cannot call " + type.getName() + "." + name, e);
    }
  }
}
