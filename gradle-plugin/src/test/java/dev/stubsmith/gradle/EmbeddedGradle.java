package dev.stubsmith.gradle;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.gradle.api.internal.StartParameterInternal;
import org.gradle.api.logging.LogLevel;
import org.gradle.api.logging.configuration.ConsoleOutput;
import org.gradle.api.logging.configuration.WarningMode;
import org.gradle.initialization.DefaultBuildCancellationToken;
import org.gradle.initialization.DefaultBuildRequestContext;
import org.gradle.initialization.DefaultBuildRequestMetaData;
import org.gradle.initialization.NoOpBuildEventConsumer;
import org.gradle.internal.buildoption.Option;
import org.gradle.internal.buildprocess.BuildProcessState;
import org.gradle.internal.classpath.ClassPath;
import org.gradle.internal.classpath.DefaultClassPath;
import org.gradle.internal.instrumentation.agent.AgentStatus;
import org.gradle.internal.logging.LoggingManagerInternal;
import org.gradle.internal.logging.services.LoggingServiceRegistry;
import org.gradle.internal.nativeintegration.services.NativeServices;
import org.gradle.internal.service.ServiceRegistry;
import org.gradle.launcher.exec.BuildActionResult;
import org.gradle.launcher.exec.BuildExecutor;
import org.gradle.launcher.exec.DefaultBuildActionParameters;
import org.gradle.tooling.internal.provider.action.ExecuteBuildAction;

/**
 * A command line for Gradle 8, whose API jar has the whole engine but no launcher. It knows only
 * the options that the tests and Stubsmith give, and fails on any use of a deprecated feature.
 */
public final class EmbeddedGradle {
  /** Libraries that Gradle looks up by name, and that are in the API jar or are not needed. */
  private static final List<String> LIBRARIES =
      List.of(
          "javax.inject",
          "jsr305",
          "groovy-astbuilder",
          "groovy-console",
          "groovy-datetime",
          "groovy-dateutil",
          "groovy-groovydoc",
          "groovy-nio",
          "groovy-sql",
          "groovy-templates",
          "groovy-test",
          "groovy-xml",
          "javaparser-core",
          "asm");

  private EmbeddedGradle() {}

  public static void main(String[] arguments) throws IOException, URISyntaxException {
    File folder = new File("").getAbsoluteFile();
    StartParameterInternal start = parse(List.of(arguments));
    start.setCurrentDir(folder);
    start.setWarningMode(WarningMode.Fail);
    NativeServices.initializeOnDaemon(
        start.getGradleUserHomeDir(), NativeServices.NativeServicesMode.DISABLED);
    ServiceRegistry logging = LoggingServiceRegistry.newCommandLineProcessLogging();
    LoggingManagerInternal manager = logging.getFactory(LoggingManagerInternal.class).create();
    manager.setLevelInternal(LogLevel.LIFECYCLE).start();
    manager.attachProcessConsole(ConsoleOutput.Plain);
    BuildActionResult result =
        new BuildProcessState(
                false,
                AgentStatus.disabled(),
                modules(start.getGradleUserHomeDir().toPath().resolve("modules")),
                logging,
                NativeServices.getInstance())
            .getServices()
            .get(BuildExecutor.class)
            .execute(
                new ExecuteBuildAction(start),
                new DefaultBuildActionParameters(
                    System.getProperties(),
                    System.getenv(),
                    folder,
                    LogLevel.LIFECYCLE,
                    false,
                    ClassPath.EMPTY),
                new DefaultBuildRequestContext(
                    new DefaultBuildRequestMetaData(System.currentTimeMillis()),
                    new DefaultBuildCancellationToken(),
                    new NoOpBuildEventConsumer()));
    manager.stop();
    System.exit(result.hasFailure() ? 1 : 0);
  }

  /**
   * Gradle looks for a jar for each of its modules. These only say that all the code is in the API
   * jar.
   */
  private static ClassPath modules(Path folder) throws IOException, URISyntaxException {
    File api =
        new File(BuildExecutor.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<File> jars = new ArrayList<>();
    Files.createDirectories(folder);
    try (ZipFile zip = new ZipFile(api)) {
      Stream<String> listed =
          zip.stream()
              .map(ZipEntry::getName)
              .filter(entry -> entry.matches("gradle-.*-classpath\\.properties"));
      // The code of this one is missing, so builds must run javac as a command, and not
      // incrementally.
      for (String name :
          Stream.concat(listed, Stream.of("gradle-java-compiler-plugin-classpath.properties"))
              .toList()) {
        jars.add(
            writeJar(
                folder.resolve(name.replace("classpath.properties", "8.11.1.jar")),
                name,
                "projects=\nruntime=" + api.getName() + "\n"));
      }
    }
    for (String library : LIBRARIES) {
      jars.add(writeJar(folder.resolve(library + "-1.jar"), "empty", ""));
    }
    return DefaultClassPath.of(jars);
  }

  private static File writeJar(Path jar, String entry, String text) throws IOException {
    if (!Files.exists(jar)) {
      try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
        out.putNextEntry(new ZipEntry(entry));
        out.write(text.getBytes(StandardCharsets.UTF_8));
      }
    }
    return jar.toFile();
  }

  private static StartParameterInternal parse(List<String> arguments) {
    StartParameterInternal start = new StartParameterInternal();
    List<String> tasks = new ArrayList<>();
    Map<String, String> properties = new HashMap<>();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--offline" -> start.setOffline(true);
        case "--configuration-cache" -> start.setConfigurationCache(Option.Value.value(true));
        case "--init-script" -> start.addInitScript(new File(rest.next()));
        case "--project-cache-dir" -> start.setProjectCacheDir(new File(rest.next()));
        default -> {
          if (argument.startsWith("-P")) {
            String[] parts = argument.substring(2).split("=", 2);
            properties.put(parts[0], parts.length > 1 ? parts[1] : "");
          } else if (!argument.startsWith("-")) {
            tasks.add(argument);
          }
        }
      }
    }
    start.setTaskNames(tasks);
    start.setProjectProperties(properties);
    return start;
  }
}
