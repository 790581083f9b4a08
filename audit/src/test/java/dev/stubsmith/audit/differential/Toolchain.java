package dev.stubsmith.audit.differential;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.annotation.processing.Processor;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * javac, and the build of Stubsmith under test. Both run in this JVM, since starting one costs more
 * than checking many small programs.
 */
final class Toolchain {
  private static final Pattern KEY = Pattern.compile("\\[([\\w.:-]+)]");
  private static final Pattern CRASHED_FILE = Pattern.compile("(?m)^\\s*Compilation unit: (.*)$");
  private static final String NO_LIMIT = Integer.toString(Integer.MAX_VALUE);

  private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
  private final StandardJavaFileManager files =
      javac.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
  private final String classPath;
  private final ClassLoader build;

  /** Takes the build's class path, which holds the Checker Framework too. */
  Toolchain(String classPath) throws IOException {
    this.classPath = classPath;
    List<URL> urls = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    build = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(build);
  }

  void compile(List<Path> sources, Path classes) throws IOException {
    javac(sources, classes, List.of("-g", "-proc:none"), List.of());
  }

  /** Runs a command of Stubsmith, which must succeed. */
  void stubsmith(List<String> arguments) throws ReflectiveOperationException {
    Method run =
        build
            .loadClass("dev.stubsmith.cli.Main")
            .getDeclaredMethod(
                "run", OutputStream.class, OutputStream.class, boolean.class, String[].class);
    run.setAccessible(true);
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    if (!run.invoke(null, output, output, false, arguments.toArray(String[]::new)).equals(0)) {
      throw new IllegalStateException(
          arguments + " failed:\n" + output.toString(StandardCharsets.UTF_8));
    }
  }

  /** The checker's warnings and crashes, by the name of the folder that holds the source. */
  Map<String, List<LineWarning>> check(
      String checker, List<Path> sources, @Nullable Path stubs, Path classes)
      throws IOException, ReflectiveOperationException {
    List<String> options =
        new ArrayList<>(
            List.of("-Awarns", "-Xmaxwarns", NO_LIMIT, "-AslowTypecheckingSeconds=" + NO_LIMIT));
    if (stubs != null) {
      options.addAll(List.of("-Astubs=" + stubs, "-AmergeStubsWithSource"));
    }
    Processor processor =
        build.loadClass(checker).asSubclass(Processor.class).getConstructor().newInstance();
    Map<String, List<LineWarning>> warnings = new HashMap<>();
    for (Diagnostic<? extends JavaFileObject> each :
        javac(sources, classes, options, List.of(processor))) {
      Optional<Path> crashed = crashedFile(each);
      if (crashed.isPresent()) {
        add(warnings, crashed.get(), LineWarning.CRASH);
      } else if (each.getCode().equals("compiler.warn.proc.messager")) {
        Matcher key = KEY.matcher(each.getMessage(Locale.ROOT));
        if (each.getSource() == null || !key.lookingAt()) {
          throw new IllegalStateException(checker + " cannot use " + stubs + ": " + each);
        }
        add(
            warnings,
            Path.of(each.getSource().toUri()),
            new LineWarning((int) each.getLineNumber(), key.group(1)));
      }
    }
    return warnings;
  }

  private static void add(
      Map<String, List<LineWarning>> warnings, Path source, LineWarning warning) {
    warnings
        .computeIfAbsent(source.getParent().getFileName().toString(), unused -> new ArrayList<>())
        .add(warning);
  }

  private static Optional<Path> crashedFile(Diagnostic<? extends JavaFileObject> diagnostic) {
    return CRASHED_FILE
        .matcher(diagnostic.getMessage(Locale.ROOT))
        .results()
        .findFirst()
        .map(file -> Path.of(file.group(1)));
  }

  /** Any error ends the test, unless it is a checker's crash on one file. */
  private List<Diagnostic<? extends JavaFileObject>> javac(
      List<Path> sources, Path classes, List<String> options, List<Processor> processors)
      throws IOException {
    List<String> all = new ArrayList<>(options);
    all.addAll(
        List.of(
            "-classpath",
            classPath,
            "-processorpath",
            classes.toString(),
            "-sourcepath",
            classes.toString()));
    all.addAll(List.of("-d", Files.createDirectories(classes).toString()));
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    JavaCompiler.CompilationTask task =
        javac.getTask(
            null, files, diagnostics, all, null, files.getJavaFileObjectsFromPaths(sources));
    task.setProcessors(processors);
    task.call();
    List<String> errors =
        diagnostics.getDiagnostics().stream()
            .filter(each -> each.getKind() == Diagnostic.Kind.ERROR && crashedFile(each).isEmpty())
            .map(Object::toString)
            .toList();
    if (!errors.isEmpty()) {
      throw new IllegalStateException("javac failed:\n" + String.join("\n", errors));
    }
    return diagnostics.getDiagnostics();
  }
}
