package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs compiled programs in this JVM, with their output discarded. */
record ProgramRunner(Path classes, Oracle oracle) {
  private static final int TIMEOUT_SECONDS = 60;

  /** The failures of all the program's entry points. */
  List<RuntimeFailure> failures(TestProgram program)
      throws IOException, ReflectiveOperationException {
    List<String> entries;
    try (URLClassLoader loader = newLoader()) {
      entries =
          Stream.of(load(program, loader).getDeclaredMethods())
              .filter(method -> method.getParameterCount() == 0)
              .filter(
                  method ->
                      Modifier.isPublic(method.getModifiers())
                          && Modifier.isStatic(method.getModifiers()))
              .map(Method::getName)
              .sorted()
              .toList();
    }
    List<RuntimeFailure> failures = new ArrayList<>();
    for (String entry : entries.isEmpty() ? List.of("main") : entries) {
      try (URLClassLoader loader = newLoader()) {
        Class<?> type = load(program, loader);
        Throwable thrown =
            entries.isEmpty()
                ? run(type.getMethod(entry, String[].class), (Object) new String[0])
                : run(type.getMethod(entry));
        oracle
            .failure(type, thrown)
            .ifPresent(
                failure ->
                    failures.add(
                        new RuntimeFailure(entry + ": " + failure.description(), failure.lines())));
      }
    }
    return failures;
  }

  private URLClassLoader newLoader() throws IOException {
    return new URLClassLoader(
        new URL[] {classes.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
  }

  private static Class<?> load(TestProgram program, ClassLoader loader)
      throws ClassNotFoundException {
    return loader.loadClass(program.name() + "." + program.className());
  }

  /** What the method threw. It gets a thread of its own, so thread-local state ends with it. */
  private static @Nullable Throwable run(Method entry, Object... arguments) {
    InputStream in = System.in;
    PrintStream out = System.out;
    PrintStream err = System.err;
    System.setIn(InputStream.nullInputStream());
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    try {
      FutureTask<Object> task = new FutureTask<>(() -> entry.invoke(null, arguments));
      Thread thread = new Thread(task);
      thread.setDaemon(true);
      thread.start();
      task.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      return null;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof InvocationTargetException thrown) {
        return thrown.getCause();
      }
      throw new IllegalStateException("cannot run " + entry, e);
    } catch (TimeoutException | InterruptedException e) {
      throw new IllegalStateException(entry + " did not end", e);
    } finally {
      System.setIn(in);
      System.setOut(out);
      System.setErr(err);
    }
  }
}
