package dev.stubsmith.infer.contracts;

import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which written annotations an analysis may take as true without reading the code, and
 * which source wins where several speak of one method.
 */
public record TrustPolicy(Contracts contracts) {
  /**
   * Whether annotations on the method count as contracts. Where the project has the code, the code
   * is read instead, so that {@code check} can tell when an annotation stops being true.
   */
  public static boolean trusts(MethodInfo method) {
    return method.owner().origin() != ClassOrigin.PROJECT || !method.hasBody();
  }

  /** Like {@link #trusts}, for an analysis that reads an abstract method's implementations. */
  public static boolean trustsOverImplementations(MethodInfo method) {
    return trusts(method)
        && !(method.isAbstract() && method.owner().origin() == ClassOrigin.PROJECT);
  }

  /** The trusted annotations that one source puts on the method itself. */
  public List<Annotation> from(AnnotationSource source, MethodInfo method) {
    List<Annotation> found = new ArrayList<>();
    for (DeclaredAnnotation declared :
        trusts(method) ? contracts.on(method) : List.<DeclaredAnnotation>of()) {
      if (declared.source() == source) {
        found.add(declared.annotation());
      }
    }
    return found;
  }

  /** The trusted annotation of highest precedence that the method has among the relevant ones. */
  public @Nullable Annotation first(MethodInfo method, Predicate<Annotation> relevant) {
    DeclaredAnnotation best = null;
    for (DeclaredAnnotation declared :
        trusts(method) ? contracts.on(method) : List.<DeclaredAnnotation>of()) {
      if (relevant.test(declared.annotation())
          && (best == null || declared.source().compareTo(best.source()) < 0)) {
        best = declared;
      }
    }
    return best == null ? null : best.annotation();
  }
}
