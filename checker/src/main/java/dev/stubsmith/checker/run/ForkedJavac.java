package dev.stubsmith.checker.run;

import com.google.gson.Gson;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.annotation.processing.Processor;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** The child JVM's main class: one compilation, reported by the {@link ForkProtocol}. */
final class ForkedJavac implements DiagnosticListener<JavaFileObject>, TaskListener {
  private final Gson gson = new Gson();
  private final PrintStream toParent =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
  private final Set<URI> checked = new HashSet<>();

  private ForkedJavac() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    // Checkers print now and then, and standard output is taken.
    System.setOut(System.err);
    BufferedReader fromParent =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    ForkedJavac javac = new ForkedJavac();
    ForkProtocol.Request request =
        javac.gson.fromJson(fromParent.readLine(), ForkProtocol.Request.class);
    Thread watchdog = new Thread(() -> haltAtEndOf(fromParent));
    watchdog.setDaemon(true);
    watchdog.start();
    javac.compile(request);
  }

  private static void haltAtEndOf(Reader fromParent) {
    try {
      fromParent.transferTo(Writer.nullWriter());
    } catch (IOException broken) {
      // A broken pipe says the same as its end.
    }
    Runtime.getRuntime().halt(1);
  }

  private void compile(ForkProtocol.Request request)
      throws IOException, ReflectiveOperationException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(this, Locale.ROOT, null)) {
      Iterable<? extends JavaFileObject> sources =
          files.getJavaFileObjectsFromStrings(request.files());
      JavacTask task =
          (JavacTask) compiler.getTask(null, files, this, request.options(), null, sources);
      List<Processor> processors = new ArrayList<>();
      processors.add(load(request.processor(), request.processorPath()));
      if (request.lombok() != null) {
        // Lombok goes last: it may claim all annotations, and javac would then not start the
        // checker.
        processors.add(load(Lombok.PROCESSOR, List.of(request.lombok())));
      }
      task.setProcessors(processors);
      task.addTaskListener(this);
      if (request.only() == null) {
        // Code is generated too: that discards trees, and a checker should see what it does in a
        // build.
        task.call();
      } else {
        analyse(task, Set.copyOf(request.only()));
      }
    }
    send(new ForkProtocol.Event(null, checked.size(), true));
  }

  /**
   * Reads the declarations of all the files, and analyses only some. javac's API has no way to do
   * that, but its implementation does, in a package that is open to a checker.
   */
  private static void analyse(JavacTask task, Set<String> files)
      throws ReflectiveOperationException {
    Iterable<?> entered = (Iterable<?>) task.getClass().getMethod("enter").invoke(task);
    Trees trees = Trees.instance(task);
    List<Element> chosen = new ArrayList<>();
    for (Object each : entered) {
      TreePath path = trees.getPath((Element) each);
      if (path != null && files.contains(path.getCompilationUnit().getSourceFile().getName())) {
        chosen.add((Element) each);
      }
    }
    Method analyze = task.getClass().getMethod("analyze", Iterable.class);
    for (Element element : chosen) {
      analyze.invoke(task, List.of(element));
    }
  }

  /**
   * Gives the checker a {@code URLClassLoader}, as javac would. Under any other loader the Checker
   * Framework looks for its qualifiers by hand, and fails on a path with a space.
   */
  private static Processor load(String processor, List<String> path)
      throws IOException, ReflectiveOperationException {
    List<URL> urls = new ArrayList<>();
    for (String entry : path) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    if (!processor.equals(Lombok.PROCESSOR)) {
      Thread.currentThread().setContextClassLoader(loader);
    }
    Class<?> type = loader.loadClass(processor);
    if (!Processor.class.isAssignableFrom(type)) {
      throw new ClassCastException(type.getName() + " is not a checker");
    }
    return type.asSubclass(Processor.class).getConstructor().newInstance();
  }

  @Override
  public void finished(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.ANALYZE && checked.add(event.getSourceFile().toUri())) {
      send(new ForkProtocol.Event(null, checked.size(), false));
    }
  }

  @Override
  public void report(Diagnostic<? extends JavaFileObject> diagnostic) {
    if (diagnostic.getKind() == Diagnostic.Kind.NOTE) {
      return;
    }
    JavaFileObject source = diagnostic.getSource();
    ForkProtocol.Message message =
        new ForkProtocol.Message(
            diagnostic.getKind() == Diagnostic.Kind.ERROR,
            diagnostic.getCode(),
            source == null ? "" : source.getName(),
            (int) Math.max(diagnostic.getLineNumber(), 0),
            (int) Math.max(diagnostic.getPosition(), 0),
            diagnostic.getMessage(Locale.ROOT));
    send(new ForkProtocol.Event(message, checked.size(), false));
  }

  private void send(ForkProtocol.Event event) {
    toParent.println(gson.toJson(event));
  }
}
