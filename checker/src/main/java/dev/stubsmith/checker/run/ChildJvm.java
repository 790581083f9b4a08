package dev.stubsmith.checker.run;

import com.google.gson.Gson;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.OwnClassPath;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The parent's side of a forked checker run: starts a {@link ForkedJavac} on the running JDK, and
 * reads its events.
 */
final class ChildJvm {
  private static final List<String> JAVAC_PACKAGES =
      List.of(
          "api", "code", "comp", "file", "main", "model", "parser", "processing", "tree", "util");

  private static final List<String> TUNING =
      List.of(
          // A checker's code is too large and flat for the optimising JIT to earn its own cost.
          "-XX:TieredStopAtLevel=1",
          "-XX:ReservedCodeCacheSize=160m",
          // Checkers recurse over trees, and long expressions are deep.
          "-Xss32m",
          "-XX:+DisplayVMOutputToStderr",
          "-XX:-UsePerfData");

  /** One core for each run, so that runs can go side by side. */
  private static final List<String> COLLECTOR = List.of("-XX:+UseSerialGC", "-Xmn192m");

  private ChildJvm() {}

  /**
   * Runs the request to its end.
   *
   * @return what the child printed, if it died before it was done
   */
  static Optional<String> run(
      ForkProtocol.Request request,
      Path folder,
      Consumer<ForkProtocol.Message> onMessage,
      IntConsumer onFilesChecked) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path log = folder.resolve("log");
    try {
      Process child =
          new ProcessBuilder(java.toString(), "@" + writeArguments(folder))
              .redirectError(log.toFile())
              .start();
      try {
        if (exchangeMessages(child, request, onMessage, onFilesChecked)) {
          return Optional.empty();
        }
        int status = child.waitFor();
        String printed = new String(Files.readAllBytes(log), nativeCharset());
        return Optional.of("the checker's JVM ended with status " + status + "\n" + printed);
      } finally {
        child.destroyForcibly().waitFor();
      }
    } catch (IOException e) {
      throw InputException.cannot("run", java, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the checker was interrupted");
    }
  }

  /** Whether the child came to the end of its work. */
  private static boolean exchangeMessages(
      Process child,
      ForkProtocol.Request request,
      Consumer<ForkProtocol.Message> onMessage,
      IntConsumer onFilesChecked)
      throws InterruptedException {
    Gson gson = new Gson();
    try (BufferedReader events = child.inputReader(StandardCharsets.UTF_8)) {
      child.outputWriter(StandardCharsets.UTF_8).append(gson.toJson(request)).append('\n').flush();
      for (String line = events.readLine(); line != null; line = events.readLine()) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        // The JVM's own log lines may come between the events.
        if (line.startsWith("{") && line.endsWith("}")) {
          ForkProtocol.Event event = gson.fromJson(line, ForkProtocol.Event.class);
          if (event.isLast()) {
            return true;
          }
          Optional.ofNullable(event.message()).ifPresent(onMessage);
          onFilesChecked.accept(event.filesChecked());
        }
      }
    } catch (IOException brokenPipe) {
      // The child is dead, and its log says why.
    }
    return false;
  }

  /** An argument file, since a class path can be longer than a command line may be. */
  private static Path writeArguments(Path folder) throws IOException {
    List<String> arguments = new ArrayList<>(TUNING);
    if (!environmentChoosesCollector()) {
      arguments.addAll(COLLECTOR);
    }
    for (String name : JAVAC_PACKAGES) {
      arguments.add("--add-opens=jdk.compiler/com.sun.tools.javac." + name + "=ALL-UNNAMED");
    }
    arguments.addAll(List.of("-cp", join(OwnClassPath.entries()), ForkedJavac.class.getName()));
    List<String> lines = arguments.stream().map(ChildJvm::quote).toList();
    return Files.write(folder.resolve("arguments"), lines, nativeCharset());
  }

  /** A JVM that is told of two collectors does not start. */
  private static boolean environmentChoosesCollector() {
    return Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .map(name -> System.getenv().getOrDefault(name, ""))
        .anyMatch(options -> options.matches("(?s).*-XX:\\+Use\\w+GC\\b.*"));
  }

  private static String quote(String argument) {
    String escaped = argument.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"' + escaped.replace("\n", "\\n").replace("\r", "\\r") + '"';
  }

  private static Charset nativeCharset() {
    return Charset.forName(System.getProperty("native.encoding"));
  }

  /** The entries as one search path. */
  static String join(List<Path> entries) {
    return entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }
}
