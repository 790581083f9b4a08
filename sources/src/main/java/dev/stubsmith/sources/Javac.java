package dev.stubsmith.sources;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** One run of the JDK's javac in this process, set up so that none of the user's code runs. */
public final class Javac implements AutoCloseable {
  private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
  private final Map<URI, SourceFile> sourcesByUri = new HashMap<>();
  private final Map<String, URI> sourcesByClass = new LinkedHashMap<>();
  private final Path output;
  private final StandardJavaFileManager files;
  private final JavacTask task;

  /**
   * Prepares a run on exactly the options' class path, whose classes would go to {@code output}.
   */
  public Javac(SourceSet sources, SourceOptions options, Path output) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new InputException(
          "the Java at "
              + System.getProperty("java.home")
              + " has no compiler; run Stubsmith on a JDK, or give it class files");
    }
    this.output = output;
    List<SourceFile> units = new ArrayList<>(sources.compilationUnits());
    List<String> flags = flags(options);
    SealedModule.neededBy(sources)
        .ifPresent(
            module -> {
              units.add(module);
              flags.addAll(SealedModule.flags(options));
            });
    List<JavacSource> objects = new ArrayList<>();
    for (SourceFile unit : units) {
      JavacSource object = new JavacSource(unit, objects.size());
      objects.add(object);
      sourcesByUri.put(object.toUri(), unit);
    }
    files = compiler.getStandardFileManager(diagnostics, Locale.ROOT, null);
    try {
      files.setLocationFromPaths(
          StandardLocation.CLASS_OUTPUT, List.of(Files.createDirectories(output)));
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, options.classPath());
      // Where these are unset, javac takes sources and self-starting plugins from the class path.
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      files.setLocationFromPaths(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
      task =
          (JavacTask)
              compiler.getTask(
                  Writer.nullWriter(),
                  new Manager(files, sourcesByClass),
                  diagnostics,
                  flags,
                  null,
                  objects);
    } catch (IOException e) {
      throw InputException.cannot("write", output, e);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "javac " + Runtime.version().feature() + " refuses its options: " + e.getMessage(), e);
    }
  }

  private static List<String> flags(SourceOptions options) {
    List<String> flags = new ArrayList<>(List.of("-g", "-parameters", "-proc:none", "-Xlint:none"));
    // Code that relies on a processor has errors here, and is still to be resolved in full.
    flags.addAll(List.of("--should-stop=ifError=FLOW", "-Xmaxerrs", "1000000"));
    flags.addAll(options.javacFlags());
    return flags;
  }

  public JavacTask task() {
    return task;
  }

  public SourceFile fileOf(CompilationUnitTree unit) {
    return Objects.requireNonNull(sourcesByUri.get(unit.getSourceFile().toUri()));
  }

  /** Hands each class file that has been written to the action, with its source. */
  void forEachClassFile(BiConsumer<SourceFile, Path> action) {
    sourcesByClass.forEach(
        (name, source) ->
            action.accept(
                Objects.requireNonNull(sourcesByUri.get(source)),
                output.resolve(name.replace('.', '/') + ".class")));
  }

  /** The errors so far. */
  public List<CompileError> errors() {
    List<CompileError> errors = new ArrayList<>();
    for (Diagnostic<? extends JavaFileObject> each : diagnostics.getDiagnostics()) {
      if (each.getKind() == Diagnostic.Kind.ERROR) {
        String file = each.getSource() == null ? "" : each.getSource().getName();
        errors.add(new CompileError(file, each.getCode(), each.toString()));
      }
    }
    return errors;
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw InputException.cannot("close", "the class path", e);
    }
  }

  /**
   * A file manager that reports in-memory sources as being on the source path, which javac requires
   * of a module's files.
   */
  private static final class Manager extends ForwardingJavaFileManager<StandardJavaFileManager> {
    private final Map<String, URI> sourcesByClass;

    Manager(StandardJavaFileManager files, Map<String, URI> sourcesByClass) {
      super(files);
      this.sourcesByClass = sourcesByClass;
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling)
        throws IOException {
      if (sibling instanceof JavacSource source) {
        sourcesByClass.put(className, source.toUri());
      }
      return super.getJavaFileForOutput(location, className, kind, sibling);
    }

    @Override
    public boolean contains(Location location, FileObject file) throws IOException {
      return file instanceof JavacSource
          ? location == StandardLocation.SOURCE_PATH
          : super.contains(location, file);
    }
  }
}
