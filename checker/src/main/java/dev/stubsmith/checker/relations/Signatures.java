package dev.stubsmith.checker.relations;

import dev.stubsmith.linear.index.Aspect;
import dev.stubsmith.linear.index.Meaning;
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

/** The declared types of variables and methods, as the Index Checker's subcheckers see them. */
final class Signatures {
  /** What a method promises of parameters and fields: always, or only with one result. */
  record Postcondition(Aspect aspect, @Nullable Boolean result, Meaning meaning) {}

  private record Key(Element element, int position, Aspect aspect) {}

  /** The position of a variable's own type, and of a method's result. */
  static final int ITSELF = -1;

  private static final Meaning UNKNOWN = new Meaning(Set.of(), List.of(), false);

  final BaseTypeChecker checker;
  private final Map<Aspect, BaseTypeChecker> checkers = new EnumMap<>(Aspect.class);
  private final Map<Key, Meaning> meanings = new HashMap<>();
  private final Map<ExecutableElement, List<Postcondition>> postconditions = new HashMap<>();

  Signatures(BaseTypeChecker checker) {
    this.checker = checker;
    checkers.put(Aspect.UPPER_BOUND, checker);
    checkers.put(Aspect.LOWER_BOUND, subchecker(LowerBoundChecker.class));
    checkers.put(Aspect.LESS_THAN, subchecker(LessThanChecker.class));
    checkers.put(Aspect.VALUE, subchecker(ValueChecker.class));
    checkers.put(Aspect.SAME_LENGTH, subchecker(SameLenChecker.class));
  }

  private BaseTypeChecker subchecker(Class<? extends BaseTypeChecker> type) {
    return Objects.requireNonNull(checker.getSubchecker(type));
  }

  /** Null for a subchecker that is about something other than linear relations. */
  @Nullable Aspect aspectOf(SourceChecker issuer) {
    for (Map.Entry<Aspect, BaseTypeChecker> entry : checkers.entrySet()) {
      if (entry.getValue().equals(issuer)) {
        return entry.getKey();
      }
    }
    return null;
  }

  /** All that is declared of a variable, or of a method's result or parameter (from 0). */
  List<Relation> given(Element element, int position) {
    List<Relation> relations = new ArrayList<>();
    checkers
        .keySet()
        .forEach(aspect -> relations.addAll(meaning(element, position, aspect).relations()));
    return relations;
  }

  /** What one subchecker demands there; incomplete if it may demand more than relations can say. */
  Meaning meaning(Element element, int position, Aspect aspect) {
    Key key = new Key(element, position, aspect);
    Meaning meaning = meanings.get(key);
    if (meaning == null) {
      meaning = read(key);
      meanings.put(key, meaning);
    }
    return meaning;
  }

  private Meaning read(Key key) {
    TypeMirror plain =
        !(key.element instanceof ExecutableElement method)
            ? key.element.asType()
            : key.position == ITSELF
                ? method.getReturnType()
                : method.getParameters().get(key.position).asType();
    if (!Variables.isIntegral(plain) && !Variables.isSequence(plain)) {
      return UNKNOWN;
    }
    AnnotatedTypeMirror type = factory(key.aspect).getAnnotatedType(key.element);
    if (type instanceof AnnotatedTypeMirror.AnnotatedExecutableType signature) {
      type =
          key.position == ITSELF
              ? signature.getReturnType()
              : signature.getParameterTypes().get(key.position);
    }
    Meaning meaning = of(type.getPrimaryAnnotation());
    boolean aboutLength = Variables.isSequence(plain);
    if (meaning.relations().stream()
        .anyMatch(
            relation ->
                relation
                    .terms()
                    .containsKey(aboutLength ? Operand.SUBJECT : Operand.SUBJECT_LENGTH))) {
      return UNKNOWN;
    }
    return type instanceof AnnotatedTypeMirror.AnnotatedArrayType array
            && mayDemandMore(array.getComponentType())
        ? meaning.and(UNKNOWN)
        : meaning;
  }

  /** Whether a warning about an array could be about its elements. */
  private static boolean mayDemandMore(AnnotatedTypeMirror element) {
    Meaning meaning = of(element.getPrimaryAnnotation());
    boolean plain =
        element.getKind().isPrimitive()
            || (element instanceof AnnotatedTypeMirror.AnnotatedDeclaredType named
                && named.getTypeArguments().isEmpty());
    return !plain || !meaning.complete() || !meaning.relations().isEmpty();
  }

  List<Postcondition> postconditions(ExecutableElement method) {
    return postconditions.computeIfAbsent(method, this::readPostconditions);
  }

  private List<Postcondition> readPostconditions(ExecutableElement method) {
    List<Postcondition> found = new ArrayList<>();
    for (Aspect aspect : checkers.keySet()) {
      for (Contract contract : factory(aspect).getContractsFromMethod().getContracts(method)) {
        if (contract.kind != Contract.Kind.PRECONDITION) {
          Boolean result =
              contract instanceof Contract.ConditionalPostcondition conditional
                  ? conditional.resultValue
                  : null;
          found.add(
              new Postcondition(
                  aspect, result, of(contract.annotation).about(contract.expressionString)));
        }
      }
    }
    return found;
  }

  private GenericAnnotatedTypeFactory<?, ?, ?, ?> factory(Aspect aspect) {
    return Objects.requireNonNull(checkers.get(aspect)).getTypeFactory();
  }

  private static Meaning of(@Nullable AnnotationMirror annotation) {
    Meaning meaning =
        annotation == null
            ? null
            : Meaning.of(
                AnnotationUtils.annotationName(annotation), name -> texts(annotation, name));
    return meaning == null ? UNKNOWN : meaning;
  }

  private static List<String> texts(AnnotationMirror annotation, String element) {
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
