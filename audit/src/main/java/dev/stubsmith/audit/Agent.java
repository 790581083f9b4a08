package dev.stubsmith.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The Java agent. Its argument is a folder that holds {@code library.jar}, {@code tests.jar},
 * {@code facts.json} and {@code planted.json}; it writes {@code report.txt} there when the JVM
 * ends.
 */
public final class Agent implements ClassFileTransformer {
  private final Path folder;
  private final Set<AuditedFact> planted;
  private final Audit audit;
  private final Instrumenter instrumenter;
  private final List<String> problems = new CopyOnWriteArrayList<>();

  private Agent(Path folder) throws IOException {
    this.folder = folder;
    List<AuditedFact> facts =
        new ArrayList<>(AuditedFact.parseAll(Files.readString(folder.resolve("facts.json"))));
    planted = Set.copyOf(AuditedFact.parseAll(Files.readString(folder.resolve("planted.json"))));
    facts.addAll(planted);
    audit = new Audit(facts, type -> isFrom(type.getProtectionDomain(), "library.jar"));
    instrumenter = new Instrumenter(audit, ClassLoader.getSystemClassLoader());
  }

  /** Called by the JVM. */
  public static void premain(String folder, Instrumentation instrumentation) throws IOException {
    Agent agent = new Agent(Path.of(folder));
    instrumentation.addTransformer(agent);
    Runtime.getRuntime().addShutdownHook(new Thread(agent::writeReport));
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (!ClassLoader.getSystemClassLoader().equals(loader)
        || domain == null
        || !(isFrom(domain, "library.jar") || isFrom(domain, "tests.jar"))) {
      return null;
    }
    try {
      return instrumenter.instrument(classFile);
    } catch (RuntimeException e) {
      // The JVM would swallow it, and the class would pass unwatched.
      problems.add(name + ": " + e);
      return null;
    }
  }

  private static boolean isFrom(ProtectionDomain domain, String jar) {
    CodeSource source = domain.getCodeSource();
    return source != null && String.valueOf(source.getLocation()).endsWith("/" + jar);
  }

  private void writeReport() {
    try {
      AuditReport report = new AuditReport(audit.checks(), planted, problems);
      Files.writeString(folder.resolve("report.txt"), report.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
