package dev.stubsmith.checker.run;

import com.google.gson.Gson;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.Reader;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** The child JVM's main class: one compilation, reported by the {@link Protocol}. */
final class ForkedJavac implements DiagnosticListener<JavaFileObject>, TaskListener {
  private final Gson gson = new Gson();
  private final PrintStream toParent =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
  private final Set<URI> checked = new HashSet<>();

  private ForkedJavac() {}

  public static void main(String[] args) throws IOException {
    // Checkers print now and then, and standard output is taken.
    System.setOut(System.err);
    BufferedReader fromParent =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    ForkedJavac javac = new ForkedJavac();
    Protocol.Request request = javac.gson.fromJson(fromParent.readLine(), Protocol.Request.class);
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

  private void compile(Protocol.Request request) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(this, Locale.ROOT, null)) {
      Iterable<? extends JavaFileObject> sources =
          files.getJavaFileObjectsFromStrings(request.files());
      JavacTask task =
          (JavacTask) compiler.getTask(null, files, this, request.options(), null, sources);
      task.addTaskListener(this);
      // Code is generated too: that discards trees, and a checker should see what it does in a
      // build.
      task.call();
    }
    send(new Protocol.Event(null, checked.size(), true));
  }

  @Override
  public void finished(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.ANALYZE && checked.add(event.getSourceFile().toUri())) {
      send(new Protocol.Event(null, checked.size(), false));
    }
  }

  @Override
  public void report(Diagnostic<? extends JavaFileObject> diagnostic) {
    if (diagnostic.getKind() == Diagnostic.Kind.NOTE) {
      return;
    }
    JavaFileObject source = diagnostic.getSource();
    Protocol.Message message =
        new Protocol.Message(
            diagnostic.getKind() == Diagnostic.Kind.ERROR,
            diagnostic.getCode(),
            source == null ? "" : source.getName(),
            (int) Math.max(diagnostic.getLineNumber(), 0),
            (int) Math.max(diagnostic.getPosition(), 0),
            diagnostic.getMessage(Locale.ROOT));
    send(new Protocol.Event(message, checked.size(), false));
  }

  private void send(Protocol.Event event) {
    toParent.println(gson.toJson(event));
  }
}
