package dev.stubsmith.core;

import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.build.BuildDescription;
import dev.stubsmith.core.build.BuildProgram;
import dev.stubsmith.core.build.CompiledModule;
import dev.stubsmith.core.gradle.GradleBuild;
import dev.stubsmith.core.maven.MavenBuild;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.relevance.Relevance;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.ManifestClassPath;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.sources.outline.IncrementalCompiler;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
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
  private final List<BuildProgram> builds = new ArrayList<>();
  private SourceOptions sourceOptions;
  private @Nullable List<Path> inputClasses;
  private @Nullable Set<Member> ownStubMembers;
  private @Nullable Inference inference;
  private @Nullable List<Fact> facts;
  private @Nullable Relevance relevance;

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
  public Workspace(Settings settings, BuildProgram program, Progress progress) {
    this(settings, progress);
    add(program);
  }

  private void gather(ProgramInputs subject) {
    List<Input> plain = new ArrayList<>(subject.inputs());
    for (Input input : subject.inputs()) {
      if (input instanceof Input.ClassFiles classes) {
        classInputs.add(classes.path());
      } else if (input instanceof Input.JdkModule module) {
        jdkModules.add(module.name());
      } else if (input instanceof Input.MavenProject project) {
        add(MavenBuild.read(project.path(), System.getenv(), scratch, progress));
      } else if (input instanceof Input.GradleProject project) {
        readGradle(project.path())
            .ifPresentOrElse(this::add, () -> plain.add(new Input.Sources(project.path())));
      } else if (input instanceof Input.GradleProjectList list) {
        add(GradleBuild.described(list.path(), progress));
      }
    }
    uncompiled.addAll(SourceSet.read(plain, subject.sourceOptions(), progress).files());
    sources.addAll(uncompiled);
    followManifests();
  }

  /** Empty where the folder is to be read as plain sources, which needs no Gradle. */
  private Optional<BuildDescription> readGradle(Path folder) {
    String reason = "it has no gradlew, and gradle is neither on the PATH nor in GRADLE_HOME";
    try {
      Optional<BuildDescription> build =
          GradleBuild.read(folder, System.getenv(), scratch, progress);
      if (build.isPresent()) {
        return build;
      }
    } catch (InputException e) {
      if (settings.subject().sourceOptions().classPath().isEmpty()) {
        throw e;
      }
      reason = e.getMessage();
    }
    progress.warn(
        "reading all the Java files in "
            + folder
            + " as plain sources, without its Gradle build's libraries or options, since "
            + reason);
    return Optional.empty();
  }

  private void add(BuildDescription build) {
    SourceOptions given = settings.subject().sourceOptions();
    // A project may use one that was given before it.
    add(BuildProgram.of(build, given.plusClassPath(compiled), settings.cache(), scratch, progress));
  }

  private void add(BuildProgram program) {
    builds.add(program);
    sources.addAll(program.sources().files());
    compiled.addAll(program.classes());
    sourceOptions = program.options().plusClassPath(sourceOptions.classPath());
  }

  private void followManifests() {
    for (Path jar : classInputs) {
      List<Path> named = ManifestClassPath.namedBy(jar);
      named.stream()
          .filter(entry -> !Files.exists(entry))
          .forEach(
              entry ->
                  progress.warn(
                      "the manifest of "
                          + jar
                          + " puts "
                          + entry
                          + " on the class path, but there is no such file; give that library with -cp"));
      sourceOptions = sourceOptions.plusClassPath(named.stream().filter(Files::exists).toList());
    }
  }

  /** The modules of the inputs that are Maven or Gradle projects, each after those that it uses. */
  public List<CompiledModule> modules() {
    return builds.stream().flatMap(build -> build.modules().stream()).toList();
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
    return compilation(UnaryOperator.identity());
  }

  /** The sources as {@code edit} changes each, laid out for checker runs. */
  public Compilation compilation(UnaryOperator<SourceFile> edit) {
    if (sources().compilationUnits().isEmpty()) {
      throw new InputException("running a checker needs sources, and the inputs have none");
    }
    // Generated code is found only among the compiled classes.
    SourceOptions all = sourceOptions().plusClassPath(compiled);
    return ProgramCompilation.of(sources(), new SourceSet(uncompiled), builds, all, edit, scratch);
  }

  /** Runs checkers with the job's threads and cache. */
  public CheckerRunner checkerRunner() {
    return new CheckerRunner(settings.threads(), settings.cache(), progress);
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
      List<Path> libraries = new ArrayList<>(sourceOptions.classPath());
      builds.forEach(build -> libraries.addAll(build.runtimeLibraries()));
      libraries.removeAll(compiled);
      boolean mustCompile = inputClasses == null && !uncompiled.isEmpty();
      ClassLocations bytecode =
          new ClassLocations(
              mustCompile ? List.of() : inputClasses(),
              jdkModules,
              ManifestClassPath.expand(libraries),
              settings.subject().javaHome(),
              release);
      inference =
          new Inference(
              bytecode,
              mustCompile ? this::inputClasses : null,
              settings.options(),
              settings.threads(),
              progress);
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
          IncrementalCompiler.compile(
              new SourceSet(uncompiled),
              sourceOptions().plusClassPath(compiled),
              settings.cache(),
              scratch));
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

  /** How {@code --for} selects among the {@link #facts}; empty without it. */
  public Optional<Relevance> relevance() {
    if (relevance == null && !settings.options().checkers().isEmpty()) {
      relevance = inference().relevance(facts(), ownStubs().claims(), /* forClients= */ false);
    }
    return Optional.ofNullable(relevance);
  }

  /** The facts that stubs and sources get. */
  public List<Fact> selectedFacts() {
    return relevance().map(Relevance::facts).orElseGet(this::facts);
  }

  /** As {@link #selectedFacts}, among other facts or for the inputs' clients. */
  public List<Fact> select(List<Fact> among, boolean forClients) {
    return settings.options().checkers().isEmpty()
        ? among
        : inference().relevance(among, ownStubs().claims(), forClients).facts();
  }

  /** Whether the settings let a member of the inputs, or of a library, have annotations. */
  public boolean isInScope(Member member) {
    return inference().isInput(member)
        ? settings.scope().contains(member)
        : !settings.scope().excludes(member) && !ownStubMembers().contains(member);
  }

  /** The members that have a person's stub in the build. A stub of ours could override it. */
  private synchronized Set<Member> ownStubMembers() {
    if (ownStubMembers == null) {
      ownStubMembers =
          ownStubs().entries().stream()
              .map(StubContents.StubItem::member)
              .filter(member -> !member.isClass())
              .collect(Collectors.toSet());
    }
    return ownStubMembers;
  }

  private StubContents ownStubs() {
    StubTranslator declarations = inference().declarations();
    return declarations.match(
        ProgramCompilation.ownStubs(builds).stream()
            .map(text -> declarations.reader().read(text))
            .toList());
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
