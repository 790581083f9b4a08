package dev.stubsmith.checker.index;

import dev.stubsmith.checker.promise.PromiseSubchecker;
import java.util.Set;
import org.checkerframework.checker.index.IndexChecker;
import org.checkerframework.framework.source.SourceChecker;

/** CF's Index Checker, honouring {@code @WritesFields} and {@code @ThrowsException}. */
public final class StubsmithIndexChecker extends IndexChecker {
  /** For javac, which makes processors by reflection. */
  public StubsmithIndexChecker() {}

  @Override
  protected Set<Class<? extends SourceChecker>> getImmediateSubcheckerClasses() {
    return PromiseSubchecker.before(super.getImmediateSubcheckerClasses());
  }
}
