package dev.stubsmith.checker.promise;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.stubs.write.StubPath;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SourceVisitor;
import org.checkerframework.javacutil.AnnotationProvider;
import org.jspecify.annotations.Nullable;

/**
 * Makes its parent checker, and all the parent's other subcheckers, honour Stubsmith's annotations.
 * It runs before them, and supplies the control-flow graph that they share for each body of code
 * that calls an annotated method. CF builds all other graphs itself, so that code without the
 * annotations is checked exactly as by the stock checker.
 */
public final class PromiseSubchecker extends SourceChecker {
  private @Nullable Scratch stubCopies;
  private @Nullable List<TypeElement> classes;
  private @Nullable SourceFacts sourceFacts;

  /** For CF, which makes subcheckers by reflection. */
  public PromiseSubchecker() {}

  /** Returns a stock checker's subcheckers, with this one ahead of them. */
  public static Set<Class<? extends SourceChecker>> before(
      Set<Class<? extends SourceChecker>> stock) {
    Set<Class<? extends SourceChecker>> all = new LinkedHashSet<>();
    all.add(PromiseSubchecker.class);
    all.addAll(stock);
    return all;
  }

  @Override
  public void initChecker() {
    super.initChecker();
    // @AnnotatedFor("nullness") is matched against these class names.
    String stock = parentChecker.getClass().getSuperclass().getCanonicalName();
    family().forEach(checker -> checker.getUpstreamCheckerNames().add(stock));
    Map<String, String> prepared = new HashMap<>();
    family()
        .forEach(
            checker ->
                checker
                    .getOptions()
                    .computeIfPresent(
                        "stubs",
                        (option, path) -> prepared.computeIfAbsent(path, this::prepareStubs)));
  }

  @Override
  public void typeProcessingOver() {
    super.typeProcessingOver();
    if (stubCopies != null) {
      stubCopies.close();
    }
  }

  /** The others have yet to read their stubs, so a person's can still be made to win. */
  private String prepareStubs(String path) {
    try {
      List<Path> entries =
          Stream.of(path.split(File.pathSeparator, -1))
              .filter(entry -> !entry.isEmpty())
              .map(Path::of)
              .toList();
      return StubPath.prepare(entries, this::newStubFolder).stream()
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    } catch (InputException | InvalidPathException unreadable) {
      // CF reports that in its own words.
      return path;
    }
  }

  private Path newStubFolder() {
    if (stubCopies == null) {
      stubCopies = new Scratch();
    }
    return stubCopies.newFolder("stubs");
  }

  @Override
  public NavigableSet<String> getSuppressWarningsPrefixes() {
    return parentChecker.getSuppressWarningsPrefixes();
  }

  @Override
  public AnnotationProvider getAnnotationProvider() {
    return next().getTypeFactory();
  }

  @Override
  protected SourceVisitor<?, ?> createSourceVisitor() {
    return new PromiseVisitor(this);
  }

  /** The top-level and member classes of all the files being compiled. */
  List<TypeElement> classes() {
    if (classes == null) {
      classes = CompiledClasses.topLevelAndMembers(processingEnv);
    }
    return classes;
  }

  SourceFacts sourceFacts() {
    if (sourceFacts == null) {
      sourceFacts = new SourceFacts(processingEnv, classes());
    }
    return sourceFacts;
  }

  /** The type checker that runs next, which is the one that would build the graphs. */
  BaseTypeChecker next() {
    return family()
        .filter(BaseTypeChecker.class::isInstance)
        .map(BaseTypeChecker.class::cast)
        .findFirst()
        .orElseThrow();
  }

  private Stream<SourceChecker> family() {
    return Stream.concat(parentChecker.getSubcheckers().stream(), Stream.of(parentChecker));
  }
}
