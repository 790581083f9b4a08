package dev.stubsmith.checker.resourceleak;

import dev.stubsmith.checker.promise.PromiseSubchecker;
import java.util.Set;
import org.checkerframework.checker.resourceleak.ResourceLeakChecker;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SuppressWarningsPrefix;

/** CF's Resource Leak Checker, honouring {@code @WritesFields} and {@code @ThrowsException}. */
@SuppressWarningsPrefix("resourceleak")
public final class StubsmithResourceLeakChecker extends ResourceLeakChecker {
  /** For javac, which makes processors by reflection. */
  public StubsmithResourceLeakChecker() {}

  @Override
  protected Set<Class<? extends SourceChecker>> getSupportedCheckers() {
    return PromiseSubchecker.before(super.getSupportedCheckers());
  }
}
