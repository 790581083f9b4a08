package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A finished {@link DifferentialMain} in a child JVM, for JUnit tests of the current build. */
public record DifferentialProcess(int status, String output) {
  /** Takes a folder to work in, then the arguments of {@code scripts/differential}. */
  public static DifferentialProcess run(Path work, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + Path.of("..", "scripts", "differential.jvm"));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), DifferentialMain.class.getName()));
    command.addAll(List.of(arguments));
    command.addAll(List.of("--work", work.toString()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new DifferentialProcess(child.waitFor(), output);
  }
}
