package dev.stubsmith.checker.resourceleak;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.VariableElement;
import org.checkerframework.checker.mustcall.MustCallChecker;
import org.checkerframework.checker.rlccalledmethods.RLCCalledMethodsChecker;
import org.checkerframework.common.basetype.BaseTypeVisitor;
import org.checkerframework.framework.qual.StubFiles;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SuppressWarningsPrefix;
import org.jspecify.annotations.Nullable;

/** The Called Methods subchecker of {@link StubsmithResourceLeakChecker}. */
@StubFiles({
  "/org/checkerframework/checker/rlccalledmethods/IOUtils.astub",
  "/org/checkerframework/checker/rlccalledmethods/log4j.astub"
})
@SuppressWarningsPrefix({"calledmethods", "rlccalledmethods", "resourceleak"})
public final class StubsmithCalledMethodsChecker extends RLCCalledMethodsChecker {
  /** For CF, which makes subcheckers by reflection. */
  public StubsmithCalledMethodsChecker() {}

  /** CF looks subcheckers up by their exact stock class, for which a subclass has to answer. */
  static <T extends SourceChecker> @Nullable T find(
      @Nullable List<SourceChecker> subcheckers, Class<T> type) {
    return Stream.ofNullable(subcheckers)
        .flatMap(List::stream)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElse(null);
  }

  @Override
  public void initChecker() {
    // @AnnotatedFor is matched against these class names.
    getUpstreamCheckerNames().add(RLCCalledMethodsChecker.class.getName());
    super.initChecker();
  }

  @Override
  protected Set<Class<? extends SourceChecker>> getImmediateSubcheckerClasses() {
    Set<Class<? extends SourceChecker>> checkers =
        new LinkedHashSet<>(super.getImmediateSubcheckerClasses());
    checkers.remove(MustCallChecker.class);
    checkers.add(StubsmithMustCallChecker.class);
    return checkers;
  }

  @Override
  public <T extends SourceChecker> @Nullable T getSubchecker(Class<T> type) {
    return find(immediateSubcheckers, type);
  }

  @Override
  protected BaseTypeVisitor<?> createSourceVisitor() {
    return new LeakVisitor(this);
  }

  ProvedCalls calls() {
    return new ProvedCalls(getTypeFactory());
  }

  @Override
  public void reportError(@Nullable Object source, String key, Object... arguments) {
    boolean isOwningField =
        key.equals("required.method.not.called")
            && source instanceof VariableElement field
            && ((CalledMethodsFactory) getTypeFactory()).isDisposedOf(field);
    if (!isOwningField) {
      super.reportError(source, key, arguments);
    }
  }
}
