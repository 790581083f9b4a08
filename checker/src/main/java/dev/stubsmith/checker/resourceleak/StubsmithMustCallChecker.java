package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import org.checkerframework.checker.mustcall.MustCallAnnotatedTypeFactory;
import org.checkerframework.checker.mustcall.MustCallChecker;
import org.checkerframework.checker.mustcall.MustCallVisitor;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsChecker;
import org.checkerframework.common.basetype.BaseTypeVisitor;
import org.checkerframework.framework.qual.StubFiles;
import org.checkerframework.framework.source.SuppressWarningsPrefix;
import org.checkerframework.framework.type.AnnotatedTypeMirror;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * The Must Call subchecker of {@link StubsmithResourceLeakChecker}. It drops the type errors that
 * can hide no obligation.
 */
@StubFiles({
  "/org/checkerframework/checker/mustcall/IOUtils.astub",
  "/org/checkerframework/checker/mustcall/JavaEE.astub",
  "/org/checkerframework/checker/mustcall/JdkCompiler.astub",
  "/org/checkerframework/checker/mustcall/Reflection.astub",
  "/org/checkerframework/checker/mustcall/SocketCreatesMustCallFor.astub"
})
@SuppressWarningsPrefix("mustcall")
public final class StubsmithMustCallChecker extends MustCallChecker {
  /** For CF, which makes subcheckers by reflection. */
  public StubsmithMustCallChecker() {}

  @Override
  public void initChecker() {
    // @AnnotatedFor is matched against these class names.
    getUpstreamCheckerNames()
        .addAll(List.of(MustCallChecker.class.getName(), RLCCalledMethodsChecker.class.getName()));
    super.initChecker();
  }

  @Override
  protected BaseTypeVisitor<?> createSourceVisitor() {
    return new MustCallVisitor(this) {
      @Override
      protected MustCallAnnotatedTypeFactory createTypeFactory() {
        return new MustCallFactory(checker);
      }
    };
  }

  @Override
  public void reportError(@Nullable Object source, String key, Object... arguments) {
    boolean mayBeHarmless =
        key.equals("type.argument")
            || key.equals("type.arguments.not.inferred")
            || key.equals("override.return");
    TreePath path =
        mayBeHarmless && source instanceof Tree tree ? getTypeFactory().getPath(tree) : null;
    if (path == null
        || !(key.equals("override.return")
            ? returnsWhatParentsPromise(path)
            : isAccountedFor(path))) {
      super.reportError(source, key, arguments);
    }
  }

  private boolean isAccountedFor(TreePath path) {
    Tree tree = path.getLeaf();
    Element generic = null;
    if (tree instanceof MethodInvocationTree call) {
      generic = TreeUtils.elementFromUse(call);
    } else if (tree instanceof NewClassTree creation && creation.getClassBody() == null) {
      TypeElement type = TypesUtils.getTypeElement(TreeUtils.typeOf(creation));
      generic =
          type != null
                  && type.getTypeParameters().stream()
                      .allMatch(StubsmithMustCallChecker::isUnbounded)
                  && TreeUtils.elementFromUse(creation).getTypeParameters().isEmpty()
              ? type
              : null;
    } else if (path.getParentPath().getLeaf() instanceof ParameterizedTypeTree use) {
      TypeElement type = TypesUtils.getTypeElement(TreeUtils.typeOf(use));
      int position = use.getTypeArguments().indexOf(tree);
      generic =
          type != null && position >= 0 && isUnbounded(type.getTypeParameters().get(position))
              ? type
              : null;
    }
    return OwnershipAnnotations.on(getTypeFactory(), generic, KnownAnnotation.ALLOWS_RESOURCES)
            != null
        || new AnnotatedCollections(getTypeFactory()).accountsFor(path);
  }

  /** The proof behind {@code @AllowsResources} knows a type variable's values by their erasure. */
  private static boolean isUnbounded(TypeParameterElement parameter) {
    return parameter.getBounds().stream().allMatch(TypesUtils::isObject);
  }

  /**
   * An overrider's declared result may be too wide while its body keeps the promise: it returns
   * {@code this} for {@code Writer.append}, or an unconnected socket for {@code
   * SocketFactory.createSocket}.
   */
  private boolean returnsWhatParentsPromise(TreePath path) {
    MethodTree method = TreePathUtil.enclosingMethod(path);
    ExecutableElement element =
        method == null || method.getBody() == null
            ? null
            : TreeUtils.elementFromDeclaration(method);

    if (method == null || element == null) {
      return false;
    }
    MustCallFactory factory = (MustCallFactory) getTypeFactory();
    List<ExpressionTree> results = new ArrayList<>();
    new TreeScanner<Void, Void>() {
      @Override
      public Void visitReturn(ReturnTree tree, Void unused) {
        if (TreePathUtil.enclosingMethodOrLambda(factory.getPath(tree)).equals(method)) {
          results.add(TreeUtils.withoutParens(tree.getExpression()));
        }
        return null;
      }
    }.scan(method.getBody(), null);
    return ElementUtils.getOverriddenMethods(element, types).stream()
        .map(factory::getAnnotatedType)
        .allMatch(
            parent -> {
              AnnotatedTypeMirror promised = parent.getReturnType();
              AnnotatedTypeMirror receiver = parent.getReceiverType();
              boolean isAlias = promised.hasPrimaryAnnotation(factory.POLY);
              boolean allowsThis =
                  !isAlias || (receiver != null && receiver.hasPrimaryAnnotation(factory.POLY));
              return results.stream()
                  .allMatch(
                      result ->
                          TreeUtils.isExplicitThisDereference(result)
                              ? allowsThis
                              : !isAlias
                                  && factory
                                      .getTypeHierarchy()
                                      .isSubtypeShallowEffective(
                                          factory.getAnnotatedType(result), promised));
            });
  }
}
