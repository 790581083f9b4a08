package dev.stubsmith.checker.resourceleak;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import dev.stubsmith.checker.promise.PromiseSubchecker;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import org.checkerframework.checker.mustcall.MustCallChecker;
import org.checkerframework.checker.resourceleak.ResourceLeakChecker;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SuppressWarningsPrefix;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * CF's Resource Leak Checker, honouring Stubsmith's annotations. Its two subcheckers are subclasses
 * of the stock ones.
 */
@SuppressWarningsPrefix("resourceleak")
public final class StubsmithResourceLeakChecker extends ResourceLeakChecker {
  /** For javac, which makes processors by reflection. */
  public StubsmithResourceLeakChecker() {}

  @Override
  protected Set<Class<? extends SourceChecker>> getSupportedCheckers() {
    // CF finds .ajava files by the class names of the stock subcheckers.
    boolean keepsStock =
        hasOptionNoSubcheckers("ajava")
            || hasOptionNoSubcheckers("infer")
            || hasOptionNoSubcheckers(MustCallChecker.NO_CREATES_MUSTCALLFOR);
    return PromiseSubchecker.before(
        keepsStock ? super.getSupportedCheckers() : Set.of(StubsmithCalledMethodsChecker.class));
  }

  @Override
  public <T extends SourceChecker> @Nullable T getSubchecker(Class<T> type) {
    return StubsmithCalledMethodsChecker.find(immediateSubcheckers, type);
  }

  /** The consistency analysis reports here, and is not open to subclasses. */
  @Override
  public void reportError(@Nullable Object source, String key, Object... arguments) {
    StubsmithCalledMethodsChecker calledMethods =
        getSubchecker(StubsmithCalledMethodsChecker.class);
    boolean overwrites =
        key.equals("required.method.not.called")
            && String.valueOf(arguments[arguments.length - 1]).contains("might be overwritten");
    boolean isFalse =
        calledMethods != null
            && ((overwrites
                    && source instanceof AssignmentTree assignment
                    && calledMethods.calls().coverOverwrite(assignment))
                || (key.equals("reset.not.owning")
                    && source instanceof MethodInvocationTree call
                    && reopensOnlyThis(call, calledMethods.getTypeFactory())));
    if (!isFalse) {
      super.reportError(source, key, arguments);
    }
  }

  /**
   * CF takes {@code super} for another object than the {@code this} that the enclosing method is
   * declared to reopen.
   */
  private static boolean reopensOnlyThis(MethodInvocationTree call, AnnotatedTypeFactory factory) {
    Predicate<Element> reopensThis =
        method -> {
          AnnotationMirror annotation =
              OwnershipAnnotations.on(factory, method, KnownAnnotation.CREATES_MUST_CALL_FOR);
          return annotation != null
              && OwnershipAnnotations.texts(annotation, "value").stream().allMatch("this"::equals);
        };
    return TreeUtils.getReceiverTree(call) instanceof IdentifierTree receiver
        && receiver.getName().contentEquals("super")
        && reopensThis.test(TreeUtils.elementFromUse(call))
        && TreePathUtil.enclosingMethodOrLambda(factory.getPath(call)) instanceof MethodTree around
        && (TreeUtils.isConstructor(around)
            || reopensThis.test(TreeUtils.elementFromDeclaration(around)));
  }
}
