package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.ClassTree;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import org.checkerframework.checker.calledmethods.EnsuresCalledMethodOnExceptionContract;
import org.checkerframework.checker.mustcall.CreatesMustCallForToJavaExpression;
import org.checkerframework.checker.mustcall.MustCallChecker;
import org.checkerframework.checker.mustcall.qual.InheritableMustCall;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsAnalysis;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsAnnotatedTypeFactory;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsTransfer;
import org.checkerframework.common.accumulation.AccumulationStore;
import org.checkerframework.common.accumulation.AccumulationTransfer;
import org.checkerframework.common.accumulation.AccumulationValue;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.framework.flow.CFAbstractAnalysis;
import org.checkerframework.framework.util.Contract;
import org.checkerframework.javacutil.AnnotationMirrorSet;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * The type factory of the Called Methods subchecker, which the consistency analysis asks about
 * ownership.
 */
final class CalledMethodsFactory extends RLCCalledMethodsAnnotatedTypeFactory {
  CalledMethodsFactory(BaseTypeChecker checker) {
    super(checker);
    postInit();
  }

  /**
   * A call of either method of a {@code @MustCallOneOf} also counts under the obligation's name.
   */
  @Override
  public AccumulationTransfer createFlowTransferFunction(
      CFAbstractAnalysis<AccumulationValue, AccumulationStore, AccumulationTransfer> flow) {
    return new RLCCalledMethodsTransfer((RLCCalledMethodsAnalysis) flow) {
      /** A method may reopen its receiver and then throw, which CF's handlers do not hear of. */
      @Override
      public TransferResult<AccumulationValue, AccumulationStore> visitMethodInvocation(
          MethodInvocationNode call, TransferInput<AccumulationValue, AccumulationStore> input) {
        TransferResult<AccumulationValue, AccumulationStore> result =
            super.visitMethodInvocation(call, input);
        Map<TypeMirror, AccumulationStore> handlers = result.getExceptionalStores();
        if (handlers != null
            && hasCreatesMustCallFor(call)
            && ElementUtils.isElementFromSourceCode(call.getTarget().getMethod())) {
          for (JavaExpression target :
              CreatesMustCallForToJavaExpression.getCreatesMustCallForExpressionsAtInvocation(
                  call, CalledMethodsFactory.this, CalledMethodsFactory.this)) {
            handlers
                .values()
                .forEach(
                    store ->
                        store.replaceValue(
                            target, flow.createSingleAnnotationValue(top, target.getType())));
          }
        }
        return result;
      }

      @Override
      public void accumulate(
          Node receiver,
          TransferResult<AccumulationValue, AccumulationStore> result,
          String... methods) {
        Stream<String> met =
            obligationsOf(receiver.getType()).stream()
                .filter(
                    name ->
                        name.contains("|")
                            && Stream.of(methods)
                                .anyMatch(method -> RequiredCall.isMetBy(name, method)));
        super.accumulate(
            receiver, result, Stream.concat(Stream.of(methods), met).toArray(String[]::new));
      }
    };
  }

  private List<String> obligationsOf(TypeMirror type) {
    TypeElement element = TypesUtils.getTypeElement(TypesUtils.upperBound(type));
    return element == null
        ? List.of()
        : OwnershipAnnotations.texts(
            getTypeFactoryOfSubchecker(MustCallChecker.class)
                .getDeclAnnotation(element, InheritableMustCall.class),
            "value");
  }

  @Override
  public void preProcessClassTree(ClassTree tree) {
    OwningParameters.whileDeclared(this, tree, () -> super.preProcessClassTree(tree));
  }

  /** A result without a temporary variable gets no obligation. */
  @Override
  public @Nullable LocalVariableNode getTempVarForNode(Node node) {
    return node instanceof MethodInvocationNode call
            && new AnnotatedCollections(this).lendsResult(call)
        ? null
        : super.getTempVarForNode(node);
  }

  /** CF passes down only one annotation of each type, and a stub cannot wrap several in a list. */
  @Override
  public AnnotationMirrorSet getDeclAnnotations(Element element) {
    AnnotationMirrorSet all = super.getDeclAnnotations(element);
    if (!(element instanceof ExecutableElement method)
        || postconditions(all).isEmpty()
        || stubTypes.isParsing()) {
      return all;
    }
    AnnotationMirrorSet merged = new AnnotationMirrorSet(all);
    for (ExecutableElement parent : ElementUtils.getOverriddenMethods(method, types)) {
      List<AnnotationMirror> theirs = postconditions(stubTypes.getDeclAnnotations(parent));
      merged.addAll(theirs.size() > 1 ? theirs : List.of());
    }
    return merged;
  }

  private static List<AnnotationMirror> postconditions(AnnotationMirrorSet annotations) {
    return annotations.stream()
        .filter(
            one ->
                AnnotationUtils.areSameByName(one, KnownAnnotation.ENSURES_CALLED_METHODS.type())
                    || isExceptional(one))
        .toList();
  }

  private static boolean isExceptional(AnnotationMirror annotation) {
    return AnnotationUtils.areSameByName(
        annotation, KnownAnnotation.ENSURES_CALLED_METHODS_ON_EXCEPTION.type());
  }

  /**
   * Adds those of a stub's further annotations, and those that a disposer of a
   * {@code @MustCallOneOf} has implicitly.
   */
  @Override
  public Set<EnsuresCalledMethodOnExceptionContract> getExceptionalPostconditions(
      ExecutableElement method) {
    Set<EnsuresCalledMethodOnExceptionContract> all =
        new LinkedHashSet<>(super.getExceptionalPostconditions(method));
    for (AnnotationMirror annotation : getDeclAnnotations(method)) {
      for (String expression :
          isExceptional(annotation)
              ? OwnershipAnnotations.texts(annotation, "value")
              : List.<String>of()) {
        OwnershipAnnotations.texts(annotation, "methods")
            .forEach(name -> all.add(new EnsuresCalledMethodOnExceptionContract(expression, name)));
      }
    }
    TypeElement owner = ElementUtils.enclosingTypeElement(method);
    if (owner != null
        && obligationsOf(owner.asType()).stream()
            .anyMatch(
                name ->
                    name.contains("|")
                        && RequiredCall.isMetBy(name, method.getSimpleName().toString()))) {
      for (Contract.Postcondition contract : getContractsFromMethod().getPostconditions(method)) {
        getCalledMethods(contract.annotation)
            .forEach(
                name ->
                    all.add(
                        new EnsuresCalledMethodOnExceptionContract(
                            contract.expressionString, name)));
      }
    }
    return all;
  }

  /**
   * Whether, for one of its class's obligations, each method that meets it promises to dispose of
   * the field.
   */
  boolean isDisposedOf(VariableElement field) {
    TypeElement owner = (TypeElement) Objects.requireNonNull(field.getEnclosingElement());
    List<ExecutableElement> methods = ElementFilter.methodsIn(owner.getEnclosedElements());
    return !ElementUtils.isStatic(field)
        && getMustCallValues(owner).stream()
            .anyMatch(
                obligation ->
                    RequiredCall.alternatives(obligation).stream()
                        .allMatch(
                            name -> {
                              List<ExecutableElement> named =
                                  methods.stream()
                                      .filter(
                                          method ->
                                              method.getSimpleName().contentEquals(name)
                                                  && !ElementUtils.isStatic(method)
                                                  && !method
                                                      .getModifiers()
                                                      .contains(Modifier.PRIVATE))
                                      .toList();
                              return !named.isEmpty()
                                  && named.stream()
                                      .allMatch(
                                          method ->
                                              calledOn(field, method)
                                                  .containsAll(getMustCallValues(field)));
                            }));
  }

  private List<String> calledOn(VariableElement field, ExecutableElement method) {
    return getContractsFromMethod().getPostconditions(method).stream()
        .filter(
            contract ->
                contract
                    .expressionString
                    .replaceFirst("^this\\.", "")
                    .contentEquals(field.getSimpleName()))
        .flatMap(contract -> getCalledMethods(contract.annotation).stream())
        .toList();
  }
}
