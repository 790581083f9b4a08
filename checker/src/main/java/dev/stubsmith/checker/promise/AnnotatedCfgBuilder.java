package dev.stubsmith.checker.promise;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.checker.calledmethods.CalledMethodsChecker;
import org.checkerframework.checker.mustcall.qual.CreatesMustCallFor;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.cfg.ControlFlowGraph;
import org.checkerframework.dataflow.cfg.UnderlyingAST;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.block.BlockImpl;
import org.checkerframework.dataflow.cfg.block.ExceptionBlockImpl;
import org.checkerframework.dataflow.cfg.builder.CFGTranslationPhaseThree;
import org.checkerframework.dataflow.cfg.builder.CFGTranslationPhaseTwo;
import org.checkerframework.dataflow.cfg.builder.ExtendedNode;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.AssertionErrorNode;
import org.checkerframework.dataflow.cfg.node.MarkerNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.dataflow.qual.TerminatesExecution;
import org.checkerframework.framework.flow.CFCFGBuilder;
import org.checkerframework.framework.flow.CFTreeBuilder;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/** Builds CF's control-flow graph for a body of code, with Stubsmith's annotations taken in. */
final class AnnotatedCfgBuilder extends CFCFGBuilder {
  private AnnotatedCfgBuilder() {}

  static ControlFlowGraph build(
      TreePath code, UnderlyingAST ast, BaseTypeChecker checker, AnnotationLookup annotations) {
    Translation translation = new Translation(checker, annotations, ast);
    ControlFlowGraph graph =
        CFGTranslationPhaseThree.process(
            CFGTranslationPhaseTwo.process(translation.process(code, ast)));
    translation.throwingCalls.forEach(translation::markUncheckedThrow);
    return graph;
  }

  private static final class Translation extends CFCFGTranslationPhaseOne {
    private final AnnotationLookup annotations;
    private final RefinementFilter refinements;

    /** The calls being translated whose stock node must stay out of the graph. */
    private final Set<Tree> replaced = new HashSet<>();

    private final List<Node> throwingCalls = new ArrayList<>();

    Translation(BaseTypeChecker checker, AnnotationLookup annotations, UnderlyingAST body) {
      super(
          new CFTreeBuilder(checker.getProcessingEnvironment()),
          checker,
          checker.getTypeFactory(),
          checker.hasOption("assumeAssertionsAreEnabled"),
          checker.hasOption("assumeAssertionsAreDisabled"),
          checker.getProcessingEnvironment());
      this.annotations = annotations;
      this.refinements = new RefinementFilter(checker, annotations, body);
    }

    @Override
    public MethodInvocationNode visitMethodInvocation(MethodInvocationTree tree, Void unused) {
      ExecutableElement method = TreeUtils.elementFromUse(tree);
      if (!annotations.any(method)) {
        return super.visitMethodInvocation(tree, null);
      }
      replaced.add(tree);
      MethodInvocationNode stock = super.visitMethodInvocation(tree, null);
      replaced.remove(tree);

      AnnotatedCallNode call =
          new AnnotatedCallNode(
              stock, bound(method), annotations.throwsException(method), refinements);
      Set<TypeMirror> causes = new LinkedHashSet<>(method.getThrownTypes());
      causes.addAll(uncheckedExceptionTypes);
      ExtendedNode added = extendWithNodeWithExceptions(call, causes);
      if (factory.getDeclAnnotation(method, TerminatesExecution.class) != null) {
        added.setTerminatesExecution(true);
      }
      if (method.isVarArgs()) {
        // CF looks up a varargs call's arguments by the node's exact class. It finds them here, in
        // a block that nothing reaches.
        new ExceptionBlockImpl().setNode(stock);
        addToLookupMap(stock);
      }
      return call;
    }

    private @Nullable CallWriteBound bound(ExecutableElement method) {
      // A constructor's list leaves out the fields of this, and @CreatesMustCallFor exists to make
      // the Resource Leak Checker forget.
      if (method.getKind() == ElementKind.CONSTRUCTOR
          || (checker.getUltimateParentChecker() instanceof CalledMethodsChecker
              && annotations.lineage(method).stream().anyMatch(this::createsObligation))) {
        return null;
      }
      return annotations.bound(method).orElse(null);
    }

    private boolean createsObligation(ExecutableElement method) {
      return factory.getDeclAnnotation(method, CreatesMustCallFor.class) != null
          || factory.getDeclAnnotation(method, CreatesMustCallFor.List.class) != null;
    }

    /**
     * CF lets a failing {@code @AssertMethod} throw as soon as its condition has been evaluated. In
     * truth the later arguments are evaluated first, and the method may throw something else.
     */
    @Override
    protected void extendWithNode(Node node) {
      if (node instanceof AssertionErrorNode failure
          && failure.getTree() instanceof MethodInvocationTree call) {
        Tree condition = failure.getCondition().getTree();
        List<? extends ExpressionTree> later =
            call.getArguments().stream()
                .dropWhile(
                    argument ->
                        !TreeUtils.withoutParens(argument).equals(condition)
                            && !argument.equals(condition))
                .skip(1)
                .toList();
        later.forEach(argument -> scan(argument, null));
        super.extendWithNode(node);
        Set<TypeMirror> causes =
            new LinkedHashSet<>(TreeUtils.elementFromUse(call).getThrownTypes());
        causes.addAll(uncheckedExceptionTypes);
        extendWithNodeWithExceptions(
            new MarkerNode(null, "a failing assertion method", types), causes);
      } else {
        super.extendWithNode(node);
      }
    }

    @Override
    protected void addToLookupMap(Node node) {
      if (!isReplaced(node)) {
        super.addToLookupMap(node);
      }
    }

    @Override
    protected void extendWithExtendedNode(ExtendedNode extended) {
      if (extended.getType() == ExtendedNode.ExtendedNodeType.EXCEPTION_NODE) {
        Node node = extended.getNode();
        if (isReplaced(node)) {
          return;
        }
        ExecutableElement callee = callee(node);
        if (callee != null && annotations.throwsException(callee)) {
          extended.setTerminatesExecution(true);
          if (callee.getThrownTypes().stream().allMatch(this::isVague)
              || annotations.source().throwsUndeclared(callee)) {
            throwingCalls.add(node);
          }
        }
      }
      super.extendWithExtendedNode(extended);
    }

    @Override
    public Node visitArrayAccess(ArrayAccessTree tree, Void unused) {
      Node node = super.visitArrayAccess(tree, null);
      if (node instanceof ArrayAccessNode access) {
        refinements.addArrayElement(access);
      }
      return node;
    }

    private boolean isReplaced(Node node) {
      return node instanceof MethodInvocationNode && replaced.contains(node.getTree());
    }

    private static @Nullable ExecutableElement callee(Node node) {
      if (node instanceof MethodInvocationNode call) {
        return call.getTarget().getMethod();
      }
      return node instanceof ObjectCreationNode creation
          ? TreeUtils.getSuperConstructor(creation.getTree())
          : null;
    }

    private boolean isVague(TypeMirror thrown) {
      return types.isSameType(thrown, throwableType)
          || uncheckedExceptionTypes.stream().anyMatch(type -> types.isSameType(type, thrown));
    }

    /**
     * The Resource Leak Checker ignores the {@code RuntimeException} that any call might throw. A
     * certain throw gets the same edges again, under a type that it does not ignore.
     */
    private void markUncheckedThrow(Node call) {
      ExceptionBlockImpl block = (ExceptionBlockImpl) Objects.requireNonNull(call.getBlock());
      TypeMirror unchecked = elements.getTypeElement("java.lang.RuntimeException").asType();
      TypeMirror certain = elements.getTypeElement("java.lang.Exception").asType();
      List<Block> handlers =
          block.getExceptionalSuccessors().entrySet().stream()
              .filter(edges -> types.isSameType(edges.getKey(), unchecked))
              .flatMap(edges -> edges.getValue().stream())
              .toList();
      handlers.forEach(handler -> block.addExceptionalSuccessor((BlockImpl) handler, certain));
    }
  }
}
