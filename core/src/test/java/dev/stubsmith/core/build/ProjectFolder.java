package dev.stubsmith.core.build;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Progress;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A project on disk for a test, and the warnings that reading it gives. */
public final class ProjectFolder implements Progress {
  private final Path root;
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  public ProjectFolder(Path root) {
    this.root = root;
  }

  public ProjectFolder with(String file, String text) {
    AtomicFiles.write(root.resolve(file), text);
    return this;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Opens the folder as the command line would. */
  public Workspace open() {
    return new Workspace(
        Settings.of(ProgramInputs.of(List.of(Input.of(root.toString())), SourceOptions.DEFAULT)),
        this);
  }

  public Workspace open(BuildProgram program) {
    return new Workspace(
        Settings.of(ProgramInputs.of(List.of(), SourceOptions.DEFAULT)), program, this);
  }

  /** The names of the annotations that a method gets. */
  public static List<String> annotationsOn(Workspace workspace, String className, String method) {
    return workspace.facts().stream()
        .map(Fact::claim)
        .filter(
            claim ->
                claim.member().className().equals(className)
                    && claim.member().name().equals(method))
        .map(claim -> claim.annotation().toString())
        .toList();
  }

  @Override
  public void step(String activity) {}

  @Override
  public void warn(String message) {
    warnings.add(message);
  }
}
