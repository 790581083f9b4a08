package dev.stubsmith.core;

import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.maven.MavenProgram;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One job's program: its sources, its temporary files, and the inference over it. */
public final class Workspace implements AutoCloseable {
  private final Settings settings;
  private final Progress progress;
  private final Scratch scratch = new Scratch();
  private final List<SourceFile> sources = new ArrayList<>();
  private final List<SourceFile> uncompiled = new ArrayList<>();
  private final List<Path> compiled = new ArrayList<>();
  private final List<Path> classInputs = new ArrayList<>();
  private final List<String> jdkModules = new ArrayList<>();
  private SourceOptions sourceOptions;
  private @Nullable List<Path> inputClasses;
  private @Nullable Inference inference;
  private @Nullable List<Fact> facts;

  /** Reads the sources. Compiling and inferring wait until they are asked for. */
  public Workspace(Settings settings, Progress progress) {
    this.settings = settings;
    this.progress = progress;
    this.sourceOptions = settings.subject().sourceOptions();
    try {
      gather(settings.subject());
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  /** Opens the program of a running Maven build, whose options the settings' subject has. */
  public Workspace(Settings settings, MavenProgram program, Progress progress) {
    this(settings, progress);
    add(program.sources(), program.classes());
  }

  private void gather(ProgramInputs subject) {
    add(SourceSet.read(subject.inputs(), sourceOptions, progress), List.of());
    for (Input input : subject.inputs()) {
      if (input instanceof Input.ClassFiles classes) {
        classInputs.add(classes.path());
      } else if (input instanceof Input.JdkModule module) {
        jdkModules.add(module.name());
      } else if (input instanceof Input.MavenProject project) {
        MavenProgram program = MavenProgram.read(project.path(), sourceOptions, scratch, progress);
        sourceOptions = program.options();
        add(program.sources(), program.classes());
      }
    }
  }

  private void add(SourceSet more, List<Path> theirClasses) {
    sources.addAll(more.files());
    compiled.addAll(theirClasses);
    if (theirClasses.isEmpty()) {
      uncompiled.addAll(more.files());
    }
  }

  public Settings settings() {
    return settings;
  }

  public Progress progress() {
    return progress;
  }

  public Scratch scratch() {
    return scratch;
  }

  /** The inputs' source files; none if all inputs are class files. */
  public SourceSet sources() {
    return new SourceSet(sources);
  }

  /** Whether some input is given as class files, without its sources. */
  public boolean hasClassFileInputs() {
    return !classInputs.isEmpty() || !jdkModules.isEmpty();
  }

  /** How to compile {@link #sources}. The inputs that are class files are on the class path. */
  public SourceOptions sourceOptions() {
    return sourceOptions.plusClassPath(classInputs);
  }

  /** The sources, laid out for checker runs. */
  public Compilation compilation() {
    if (sources().compilationUnits().isEmpty()) {
      throw new InputException("running a checker needs sources, and the inputs have none");
    }
    // Generated code is found only among the compiled classes.
    return Compilation.of(sources(), sourceOptions().plusClassPath(compiled), scratch);
  }

  /** Writes stubs for a checker to read, and returns their folder. */
  public Path writeTemporary(BuiltStubs stubbed) {
    Path folder = scratch.newFolder("stubs");
    new StubFolder(folder).replace(stubbed.tree());
    return folder;
  }

  public Inference inference() {
    if (inference == null) {
      int release =
          Objects.requireNonNullElse(sourceOptions.release(), Runtime.version().feature());
      ClassLocations bytecode =
          new ClassLocations(
              inputClasses(),
              jdkModules,
              sourceOptions.classPath(),
              settings.subject().javaHome(),
              release);
      inference = new Inference(bytecode, settings.options(), settings.threads(), progress);
    }
    return inference;
  }

  /** The folders and jars of the inputs' classes. */
  public List<Path> inputClasses() {
    if (inputClasses == null) {
      inputClasses = List.copyOf(compileInputs());
    }
    return inputClasses;
  }

  private List<Path> compileInputs() {
    List<Path> classes = new ArrayList<>();
    if (!uncompiled.isEmpty()) {
      progress.step("compiling " + uncompiled.size() + " source files");
      classes.add(
          SourceCompiler.compile(
              new SourceSet(uncompiled),
              sourceOptions().plusClassPath(compiled),
              scratch.newFolder("classes")));
    }
    classes.addAll(compiled);
    classes.addAll(classInputs);
    return classes;
  }

  /** The facts of the chosen kinds that are in scope, together with all that they need; sorted. */
  public List<Fact> facts() {
    if (facts == null) {
      facts =
          Fact.without(
              inference().facts(settings.kinds()), fact -> !isInScope(fact.claim().member()));
    }
    return facts;
  }

  /** Whether the settings let a member of the inputs, or of a library, have annotations. */
  public boolean isInScope(Member member) {
    return inference().isInput(member)
        ? settings.scope().contains(member)
        : !settings.scope().excludes(member);
  }

  @Override
  public void close() {
    try (scratch) {
      if (inference != null) {
        inference.close();
      }
    }
  }
}
