package dev.stubsmith.checker.relations;

import dev.stubsmith.checker.promise.SourceFacts;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.checker.index.inequality.LessThanChecker;
import org.checkerframework.checker.index.lowerbound.LowerBoundChecker;
import org.checkerframework.checker.index.samelen.SameLenChecker;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.common.value.ValueChecker;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.type.AnnotatedTypeMirror;
import org.checkerframework.framework.type.GenericAnnotatedTypeFactory;
import org.checkerframework.framework.util.Contract;
import org.checkerframework.javacutil.AnnotationUtils;
import org.jspecify.annotations.Nullable;

/**
 * The declared types and postconditions of variables and methods, read from the Index Checker's
 * subcheckers as {@link IndexQualifier}s, and cached.
 */
final class DeclaredIndexTypes {
  /** A postcondition on parameters and fields; conditional if {@code result} is not null. */
  record LengthPostcondition(
      IndexHierarchy hierarchy, @Nullable Boolean result, IndexQualifier qualifier) {}

  private record DeclarationKey(Element element, int position, IndexHierarchy hierarchy) {}

  /** The position of a variable's own type, and of a method's result. */
  static final int ITSELF = -1;

  private static final IndexQualifier UNKNOWN = new IndexQualifier(Set.of(), List.of(), false);

  final BaseTypeChecker checker;
  private final Map<IndexHierarchy, BaseTypeChecker> checkers = new EnumMap<>(IndexHierarchy.class);
  private final Map<DeclarationKey, IndexQualifier> qualifiers = new HashMap<>();
  private final Map<ExecutableElement, List<LengthPostcondition>> postconditions = new HashMap<>();

  private final JdkCorrections corrections;
  private final Map<ExecutableElement, List<Relation>> results = new HashMap<>();

  DeclaredIndexTypes(BaseTypeChecker checker) {
    corrections = new JdkCorrections(checker.getElementUtils());
    this.checker = checker;
    checkers.put(IndexHierarchy.UPPER_BOUND, checker);
    checkers.put(IndexHierarchy.LOWER_BOUND, subchecker(LowerBoundChecker.class));
    checkers.put(IndexHierarchy.LESS_THAN, subchecker(LessThanChecker.class));
    checkers.put(IndexHierarchy.VALUE, subchecker(ValueChecker.class));
    checkers.put(IndexHierarchy.SAME_LENGTH, subchecker(SameLenChecker.class));
  }

  private BaseTypeChecker subchecker(Class<? extends BaseTypeChecker> type) {
    return Objects.requireNonNull(checker.getSubchecker(type));
  }

  /** Null for a subchecker that is about something other than linear relations. */
  @Nullable IndexHierarchy hierarchyOf(SourceChecker issuer) {
    for (Map.Entry<IndexHierarchy, BaseTypeChecker> entry : checkers.entrySet()) {
      if (entry.getValue().equals(issuer)) {
        return entry.getKey();
      }
    }
    return null;
  }

  /** Whether a stub, and not the source or the annotated JDK, bounds an integer at this place. */
  boolean isFromStub(Element element, int position) {
    TypeMirror type = typeOf(element, position);
    return (type.getKind() == TypeKind.INT || type.getKind() == TypeKind.LONG)
        && type.getAnnotationMirrors().isEmpty()
        && !(element instanceof VariableElement field && field.getConstantValue() != null)
        && checker.getTypeFactory().isFromStubFile(element)
        && !given(element, position).isEmpty()
        && !(element instanceof ExecutableElement method && corrections.isAnnotated(method));
  }

  boolean hasPostconditionFromStub(ExecutableElement method) {
    return checker.getTypeFactory().isFromStubFile(method)
        && postconditions(method).stream()
            .anyMatch(postcondition -> postcondition.hierarchy() == IndexHierarchy.UPPER_BOUND)
        && !SourceFacts.of(checker).hasPostcondition(method);
  }

  private static TypeMirror typeOf(Element element, int position) {
    return !(element instanceof ExecutableElement method)
        ? element.asType()
        : position == ITSELF
            ? method.getReturnType()
            : method.getParameters().get(position).asType();
  }

  TrustedBounds trusted() {
    return new TrustedBounds(checker.getTypeFactory());
  }

  /** All that is declared of a field. */
  List<Relation> invariants(VariableElement field) {
    List<Relation> relations = given(field, ITSELF);
    relations.addAll(trusted().ofField(field));
    return relations;
  }

  /** What is true of a method's result: as declared, unless the annotated JDK is wrong. */
  List<Relation> result(ExecutableElement method) {
    return results.computeIfAbsent(
        method,
        unused ->
            Objects.requireNonNullElseGet(
                corrections.ofResult(method), () -> given(method, ITSELF)));
  }

  /** All that is declared of a variable, or of a method's result or parameter (from 0). */
  List<Relation> given(Element element, int position) {
    List<Relation> relations = new ArrayList<>();
    checkers
        .keySet()
        .forEach(
            hierarchy -> relations.addAll(qualifier(element, position, hierarchy).relations()));
    return relations;
  }

  /**
   * The qualifier in one hierarchy; incomplete if relations cannot express all that it requires.
   */
  IndexQualifier qualifier(Element element, int position, IndexHierarchy hierarchy) {
    DeclarationKey key = new DeclarationKey(element, position, hierarchy);
    IndexQualifier qualifier = qualifiers.get(key);
    if (qualifier == null) {
      qualifier = read(key);
      qualifiers.put(key, qualifier);
    }
    return qualifier;
  }

  private IndexQualifier read(DeclarationKey key) {
    TypeMirror plain = typeOf(key.element, key.position);
    if (!NodeVariables.isIntegral(plain) && !NodeVariables.isSequence(plain)) {
      return UNKNOWN;
    }
    AnnotatedTypeMirror type = factory(key.hierarchy).getAnnotatedType(key.element);
    if (type instanceof AnnotatedTypeMirror.AnnotatedExecutableType signature) {
      type =
          key.position == ITSELF
              ? signature.getReturnType()
              : signature.getParameterTypes().get(key.position);
    }
    IndexQualifier qualifier = of(type.getPrimaryAnnotation());
    boolean aboutLength = NodeVariables.isSequence(plain);
    if (qualifier.relations().stream()
        .anyMatch(
            relation ->
                relation
                    .terms()
                    .containsKey(aboutLength ? Operand.SUBJECT : Operand.SUBJECT_LENGTH))) {
      return UNKNOWN;
    }
    return type instanceof AnnotatedTypeMirror.AnnotatedArrayType array
            && mayDemandMore(array.getComponentType())
        ? qualifier.and(UNKNOWN)
        : qualifier;
  }

  /** Whether a warning about an array could be about its elements. */
  private static boolean mayDemandMore(AnnotatedTypeMirror element) {
    IndexQualifier qualifier = of(element.getPrimaryAnnotation());
    boolean plain =
        element.getKind().isPrimitive()
            || (element instanceof AnnotatedTypeMirror.AnnotatedDeclaredType named
                && named.getTypeArguments().isEmpty());
    return !plain || !qualifier.complete() || !qualifier.relations().isEmpty();
  }

  List<LengthPostcondition> postconditions(ExecutableElement method) {
    return postconditions.computeIfAbsent(method, this::readPostconditions);
  }

  private List<LengthPostcondition> readPostconditions(ExecutableElement method) {
    List<LengthPostcondition> found = new ArrayList<>();
    for (IndexHierarchy hierarchy : checkers.keySet()) {
      for (Contract contract : factory(hierarchy).getContractsFromMethod().getContracts(method)) {
        if (contract.kind != Contract.Kind.PRECONDITION) {
          Boolean result =
              contract instanceof Contract.ConditionalPostcondition conditional
                  ? conditional.resultValue
                  : null;
          found.add(
              new LengthPostcondition(
                  hierarchy, result, of(contract.annotation).about(contract.expressionString)));
        }
      }
    }
    return found;
  }

  private GenericAnnotatedTypeFactory<?, ?, ?, ?> factory(IndexHierarchy hierarchy) {
    return Objects.requireNonNull(checkers.get(hierarchy)).getTypeFactory();
  }

  private static IndexQualifier of(@Nullable AnnotationMirror annotation) {
    IndexQualifier qualifier =
        annotation == null
            ? null
            : IndexQualifier.of(
                AnnotationUtils.annotationName(annotation), name -> texts(annotation, name));
    return qualifier == null ? UNKNOWN : qualifier;
  }

  static List<String> texts(AnnotationMirror annotation, String element) {
    List<String> texts = new ArrayList<>();
    annotation
        .getElementValues()
        .forEach(
            (name, value) -> {
              if (name.getSimpleName().contentEquals(element)) {
                for (Object item :
                    value.getValue() instanceof List<?> items ? items : List.of(value)) {
                  texts.add(String.valueOf(((AnnotationValue) item).getValue()));
                }
              }
            });
    return texts;
  }
}
