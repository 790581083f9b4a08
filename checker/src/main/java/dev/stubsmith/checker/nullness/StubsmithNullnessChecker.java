package dev.stubsmith.checker.nullness;

import dev.stubsmith.checker.promise.PromiseSubchecker;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.annotation.processing.SupportedOptions;
import org.checkerframework.checker.nullness.NullnessChecker;
import org.checkerframework.framework.qual.StubFiles;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.source.SuppressWarningsPrefix;
import org.checkerframework.javacutil.SystemUtil;

/** CF's Nullness Checker, honouring {@code @WritesFields} and {@code @ThrowsException}. */
@SuppressWarningsPrefix("nullness")
@SupportedOptions({"assumeKeyFor", "invocationPreservesArgumentNullness"})
public final class StubsmithNullnessChecker extends NullnessChecker {
  /** CF looks for a checker's bundled stubs beside its class, and ours is in another package. */
  private static final String STOCK_FOLDER = "/org/checkerframework/checker/nullness/";

  /** For javac, which makes processors by reflection. */
  public StubsmithNullnessChecker() {}

  @Override
  protected Set<Class<? extends SourceChecker>> getImmediateSubcheckerClasses() {
    return PromiseSubchecker.before(super.getImmediateSubcheckerClasses());
  }

  @Override
  public void initChecker() {
    getOptions().computeIfPresent("stubs", (option, paths) -> locateAll(paths));
    super.initChecker();
  }

  @Override
  public List<String> getExtraStubFiles() {
    List<String> names = new ArrayList<>();
    String release = SystemUtil.getReleaseValue(processingEnv);
    if (!hasOption("ignorejdkastub") && ("8".equals(release) || "11".equals(release))) {
      names.add("jdk11.astub");
    }
    names.addAll(List.of(NullnessChecker.class.getAnnotation(StubFiles.class).value()));
    return names.stream().map(name -> STOCK_FOLDER + name).toList();
  }

  /** Lets {@code -Astubs} name an optional bundled stub, such as sometimes-nullable.astub. */
  private static String locateAll(String paths) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(paths)
        .map(path -> isBundled(path) ? STOCK_FOLDER + path : path)
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static boolean isBundled(String path) {
    return path.endsWith(".astub")
        && !new File(path).exists()
        && NullnessChecker.class.getResource(STOCK_FOLDER + path) != null;
  }
}
