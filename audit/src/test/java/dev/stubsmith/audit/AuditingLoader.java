package dev.stubsmith.audit;

import dev.stubsmith.common.Progress;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.infer.InferJob;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Loads the classes in a folder, instrumented for an audit. */
final class AuditingLoader extends ClassLoader {
  private final Path classes;
  private final Instrumenter instrumenter;

  AuditingLoader(Audit audit, Path classes) {
    super(Audit.class.getClassLoader());
    this.classes = classes;
    instrumenter = new Instrumenter(audit, this);
  }

  /** The facts that {@code infer} lists for the classes. It writes beside their folder. */
  static List<AuditedFact> infer(Path classes) throws IOException {
    Path json = classes.resolveSibling("facts.json");
    Settings settings =
        Settings.of(
            ProgramInputs.of(List.of(new Input.ClassFiles(classes)), SourceOptions.DEFAULT));
    try (Workspace workspace = new Workspace(settings, Progress.SILENT)) {
      InferJob.run(workspace, classes.resolveSibling("stubs"), json);
    }
    return AuditedFact.parseAll(Files.readString(json));
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    try {
      return Files.newInputStream(classes.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] code = instrumenter.instrument(in.readAllBytes());
      return defineClass(name, code, 0, code.length);
    } catch (IOException | UncheckedIOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
