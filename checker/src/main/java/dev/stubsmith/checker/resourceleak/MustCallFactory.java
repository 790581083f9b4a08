package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.ExpressionTree;
import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import java.util.Objects;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.checkerframework.checker.mustcall.MustCallAnnotatedTypeFactory;
import org.checkerframework.checker.mustcall.MustCallTransfer;
import org.checkerframework.checker.mustcall.qual.InheritableMustCall;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.dataflow.util.NodeUtils;
import org.checkerframework.framework.flow.CFAbstractAnalysis;
import org.checkerframework.framework.flow.CFAnalysis;
import org.checkerframework.framework.flow.CFStore;
import org.checkerframework.framework.flow.CFTransfer;
import org.checkerframework.framework.flow.CFValue;
import org.checkerframework.framework.type.AnnotatedTypeMirror;
import org.checkerframework.javacutil.AnnotationBuilder;
import org.checkerframework.javacutil.AnnotationMirrorSet;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * The type factory of the Must Call subchecker. It knows {@code @MustCallOneOf}, owning
 * collections, and the corrections of the annotated JDK.
 */
final class MustCallFactory extends MustCallAnnotatedTypeFactory {
  /** Null while the superclass's constructor reads the stubs. */
  private final @Nullable BundledContracts contracts = new BundledContracts();

  MustCallFactory(BaseTypeChecker checker) {
    super(checker);
  }

  /** An obligation to call one of several methods is an ordinary one, under a name of its own. */
  @Override
  public AnnotationMirrorSet getDeclAnnotations(Element element) {
    AnnotationMirrorSet all = super.getDeclAnnotations(element);
    if (all.isEmpty()) {
      return all;
    }
    AnnotationMirrorSet changed = all;
    List<String> either =
        element instanceof TypeElement
            ? OwnershipAnnotations.texts(
                AnnotationUtils.getAnnotationByName(all, KnownAnnotation.MUST_CALL_ONE_OF.type()),
                "value")
            : List.of();
    if (!either.isEmpty()) {
      changed = without(all, KnownAnnotation.INHERITABLE_MUST_CALL);
      changed.add(
          new AnnotationBuilder(processingEnv, InheritableMustCall.class)
              .setValue("value", List.of(RequiredCall.oneOf(either)))
              .build());
    } else if (element instanceof ExecutableElement method
        && AnnotationUtils.containsSameByName(all, KnownAnnotation.MUST_CALL_ALIAS.type())
        && isFalseAlias(method)) {
      changed = without(all, KnownAnnotation.MUST_CALL_ALIAS);
    }
    return changed;
  }

  private static AnnotationMirrorSet without(AnnotationMirrorSet all, KnownAnnotation removed) {
    return new AnnotationMirrorSet(
        all.stream().filter(one -> !AnnotationUtils.areSameByName(one, removed.type())).toList());
  }

  @Override
  public void methodFromUsePreSubstitution(
      ExpressionTree tree,
      AnnotatedTypeMirror.AnnotatedExecutableType type,
      boolean resolvePolyQuals) {
    AnnotatedTypeMirror result = type.getReturnType();
    TypeElement made =
        result.hasPrimaryAnnotation(POLY) && isFalseAlias(type.getElement())
            ? TypesUtils.getTypeElement(result.getUnderlyingType())
            : null;
    if (made != null) {
      result.replaceAnnotations(getAnnotatedType(made).getPrimaryAnnotations());
    }
    super.methodFromUsePreSubstitution(tree, type, resolvePolyQuals);
  }

  private boolean isFalseAlias(ExecutableElement method) {
    TypeElement owner = ElementUtils.enclosingTypeElement(method);
    return contracts != null
        && owner != null
        && contracts.find(elements.getBinaryName(owner).toString()).stream()
            .filter(found -> found.origin() == BundledStub.Bundle.BUILT_IN)
            .flatMap(found -> found.stub().methods().stream())
            .filter(
                stub ->
                    method.getSimpleName().contentEquals(stub.name())
                        && stub.parameters().size() == method.getParameters().size())
            .anyMatch(
                stub -> stub.annotations().stream().anyMatch(KnownAnnotation.OWNING::matches));
  }

  /** What a collection lends, or has taken over, has no obligation for the caller. */
  @Override
  public CFTransfer createFlowTransferFunction(
      CFAbstractAnalysis<CFValue, CFStore, CFTransfer> flow) {
    return new MustCallTransfer((CFAnalysis) flow) {
      @Override
      public TransferResult<CFValue, CFStore> visitMethodInvocation(
          MethodInvocationNode call, TransferInput<CFValue, CFStore> input) {
        TransferResult<CFValue, CFStore> result = super.visitMethodInvocation(call, input);
        AnnotatedCollections collections = new AnnotatedCollections(MustCallFactory.this);
        if (collections.lendsResult(call)) {
          result.setResultValue(flow.createSingleAnnotationValue(BOTTOM, call.getType()));
        }
        if (collections.takesOver(call)) {
          Node added = NodeUtils.removeCasts(call.getArgument(call.getArguments().size() - 1));
          if (Objects.requireNonNullElse(getTempVar(added), added)
              instanceof LocalVariableNode variable) {
            CFValue settled = flow.createSingleAnnotationValue(BOTTOM, variable.getType());
            result.getThenStore().replaceValue(JavaExpression.fromNode(variable), settled);
            result.getElseStore().replaceValue(JavaExpression.fromNode(variable), settled);
          }
        }
        return result;
      }
    };
  }
}
