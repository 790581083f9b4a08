package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.FrameworkAnnotations;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What the authors' other annotations say about where to propose: injection, and JSpecify's scopes.
 */
final class AuthorChoices {
  /** Annotations by which a framework sets a field, or calls a method in place of a constructor. */
  private static final Set<String> INJECTING =
      Set.of(
          "Inject",
          "Autowired",
          "Resource",
          "Value",
          "EJB",
          "PersistenceContext",
          "PersistenceUnit",
          "Reference",
          "Component",
          "Parameter",
          "Mock",
          "Spy",
          "Captor",
          "InjectMocks",
          "MockBean",
          "MockitoBean",
          "TempDir",
          "FXML",
          "BindView",
          "PostConstruct",
          "Before",
          "BeforeEach",
          "BeforeAll",
          "BeforeClass",
          "BeforeMethod",
          "Setup",
          "Initializer",
          "Activate");

  private final AnalysisContext context;
  private final Set<String> annotatedPackages = new HashSet<>();

  AuthorChoices(AnalysisContext context) {
    this.context = context;
    for (ClassInfo type : context.program().inputs()) {
      if (!annotatedPackages.contains(type.packageName())
          && !type.isLambda()
          && hasNullable(type)) {
        annotatedPackages.add(type.packageName());
      }
    }
  }

  private boolean hasNullable(ClassInfo type) {
    return Stream.concat(
            type.fields().stream().map(context.contracts()::on),
            type.methods().stream().map(context.contracts()::on))
        .flatMap(List::stream)
        .anyMatch(declared -> NullQualifier.of(declared.annotation()) == NullQualifier.NULLABLE);
  }

  /**
   * Whether a framework gives the field its value, so that being unset after construction means
   * nothing.
   */
  boolean isInjected(FieldInfo field) {
    List<InstructionSite> writes = context.uses().writesOf(field);
    return (writes.isEmpty() && FrameworkAnnotations.areOn(field))
        || injects(context.contracts().on(field))
        || writes.stream().anyMatch(write -> injects(context.contracts().on(write.method())));
  }

  private static boolean injects(List<DeclaredAnnotation> annotations) {
    return annotations.stream()
        .anyMatch(
            declared ->
                declared.target().kind() != Target.TargetKind.PARAMETER
                    && INJECTING.contains(declared.annotation().simpleName()));
  }

  /** Whether the authors have taken the slot out of null checking, with {@code @NullUnmarked}. */
  boolean isUnmarked(NullSlot slot) {
    return scopeOf(slot).equals("NullUnmarked");
  }

  /**
   * Whether the slot is in {@code @NullMarked} code that has been annotated, where no annotation
   * means non-null on purpose.
   */
  boolean isDeliberatelyNonNull(NullSlot slot) {
    return annotatedPackages.contains(slot.owner().packageName())
        && scopeOf(slot).equals("NullMarked");
  }

  /**
   * The innermost of {@code @NullMarked} and {@code @NullUnmarked} around a slot; empty if there is
   * neither.
   */
  private String scopeOf(NullSlot slot) {
    List<DeclaredAnnotation> around = new ArrayList<>();
    if (slot instanceof NullSlot.MethodSlot place) {
      around.addAll(context.contracts().on(place.method()));
    }
    Set<ClassInfo> seen = new HashSet<>();
    for (ClassInfo type = slot.owner(); type != null && seen.add(type); ) {
      around.addAll(context.contracts().on(type));
      String outer = type.outerName() != null ? type.outerName() : type.node().outerClass;
      type = outer == null ? null : context.program().find(outer);
    }
    ClassInfo info = context.program().find(slot.owner().packageName() + "/package-info");
    if (info != null) {
      around.addAll(context.contracts().on(info));
    }
    return around.stream()
        .map(declared -> declared.annotation().simpleName())
        .filter(name -> name.equals("NullMarked") || name.equals("NullUnmarked"))
        .findFirst()
        .orElse("");
  }
}
