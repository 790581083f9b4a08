package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Compiles sources with the JDK's javac, in this process, running none of the user's code. */
public final class SourceCompiler {
  private static final int ERRORS_SHOWN = 20;

  private SourceCompiler() {}

  /** Compiles texts that need no library; see {@link SourceSet#ofTexts}. */
  public static Path compile(Path output, String... texts) {
    return compile(SourceSet.ofTexts(texts), SourceOptions.DEFAULT, output);
  }

  /**
   * Compiles with debug information and parameter names. The {@link Qualifiers} follow the options'
   * class path. Sources that do not compile give an {@code InputException} with javac's errors.
   *
   * @return {@code output}, the class folder
   */
  public static Path compile(SourceSet sources, SourceOptions options, Path output) {
    if (!Qualifiers.areUsedBy(sources)) {
      return run(sources, options, output);
    }
    try (Scratch scratch = new Scratch()) {
      return run(sources, options.plusClassPath(Qualifiers.classPath(scratch)), output);
    }
  }

  private static Path run(SourceSet sources, SourceOptions options, Path output) {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    if (javac == null) {
      throw new InputException(
          "the Java at "
              + System.getProperty("java.home")
              + " has no compiler; run Stubsmith on a JDK, or give it class files");
    }
    List<JavacSource> units = sources.compilationUnits().stream().map(JavacSource::new).toList();
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    try (StandardJavaFileManager files =
        javac.getStandardFileManager(diagnostics, Locale.ROOT, null)) {
      files.setLocationFromPaths(
          StandardLocation.CLASS_OUTPUT, List.of(Files.createDirectories(output)));
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, options.classPath());
      // Where these are unset, javac takes sources and self-starting plugins from the class path.
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      files.setLocationFromPaths(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
      JavaCompiler.CompilationTask task;
      try {
        task = javac.getTask(Writer.nullWriter(), files, diagnostics, flags(options), null, units);
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "javac " + Runtime.version().feature() + " refuses its options: " + e.getMessage(), e);
      }
      if (!units.isEmpty() && !task.call()) {
        throw failure(diagnostics.getDiagnostics(), sources);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", output, e);
    }
    return output;
  }

  private static List<String> flags(SourceOptions options) {
    List<String> flags =
        new ArrayList<>(List.of("-g", "-parameters", "-proc:none", "-nowarn", "-Xlint:none"));
    if (options.release() != null) {
      flags.addAll(List.of("--release", options.release().toString()));
    }
    return flags;
  }

  private static InputException failure(
      List<Diagnostic<? extends JavaFileObject>> diagnostics, SourceSet sources) {
    List<Diagnostic<? extends JavaFileObject>> errors =
        diagnostics.stream().filter(each -> each.getKind() == Diagnostic.Kind.ERROR).toList();
    StringBuilder message = new StringBuilder("the sources do not compile:\n");
    errors.stream().limit(ERRORS_SHOWN).forEach(error -> message.append(error).append('\n'));
    if (errors.size() > ERRORS_SHOWN) {
      message.append("... and more errors\n");
    }
    Set<String> codes = errors.stream().map(Diagnostic::getCode).collect(Collectors.toSet());
    return new InputException(message + Hints.forErrors(codes, sources));
  }
}
