package dev.stubsmith.checker.run;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.QualifierClassPath;
import dev.stubsmith.sources.SealedModule;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The source files, class path and options of a javac invocation. Any number of checker runs can
 * share them.
 *
 * @param sources what the files were copied from
 * @param options those that the sources were given with
 * @param files each file on disk, with its name in reports, in the order of compilation
 * @param lombok Lombok's jar, if the sources need it to run
 * @param ownStubs the stubs that the project's build gives its checkers, which every run gets
 * @param parts the invocations that a checker takes one by one, where no single one has the right
 *     options for all the files; else none
 */
public record Compilation(
    SourceSet sources,
    SourceOptions options,
    Map<Path, String> files,
    List<Path> classPath,
    List<String> javacOptions,
    Optional<Path> lombok,
    List<Path> ownStubs,
    List<Compilation> parts) {
  /** Copies the sources into the scratch, so that every run sees the same text. */
  public static Compilation of(SourceSet sources, SourceOptions options, Scratch scratch) {
    Map<Path, String> files = new LinkedHashMap<>();
    Path folder = scratch.newFolder("sources");
    Map<Path, SourceFile> copies = sources.copyTo(folder);
    copies.forEach((copy, file) -> files.put(copy, file.name()));
    // Ours go first: a checker cannot work with the qualifiers of another release.
    List<Path> classPath = new ArrayList<>(QualifierClassPath.classPath(scratch));
    classPath.addAll(options.classPath());
    List<String> javacOptions = new ArrayList<>(List.of("-encoding", "UTF-8", "-Xlint:-options"));
    javacOptions.addAll(options.javacFlags());
    SealedModule.neededBy(sources)
        .ifPresent(
            module -> {
              Path declaration = folder.resolve("module-info.java");
              AtomicFiles.write(declaration, module.text());
              files.put(declaration, module.name());
              javacOptions.addAll(SealedModule.flagsFor(folder, options));
            });
    Optional<Path> lombok =
        Lombok.isUsedBy(sources)
            ? classPath.stream()
                .filter(entry -> Archive.holdsClass(entry, Lombok.PROCESSOR))
                .findFirst()
            : Optional.empty();
    lombok.ifPresent(jar -> Lombok.copyConfiguration(copies));
    return new Compilation(
        sources,
        options,
        Collections.unmodifiableMap(files),
        classPath,
        javacOptions,
        lombok,
        List.of(),
        List.of());
  }

  public Compilation withOwnStubs(List<Path> stubs) {
    return new Compilation(
        sources,
        options,
        files,
        classPath,
        javacOptions,
        lombok,
        stubs,
        parts.stream().map(part -> part.withOwnStubs(stubs)).toList());
  }

  /** What javac is run on, one after the other: the parts, or else the whole. */
  List<Compilation> invocations() {
    return parts.isEmpty() ? List.of(this) : parts;
  }

  /** This compilation, to be checked as these parts, which together have its files. */
  public Compilation dividedInto(List<Compilation> parts) {
    return new Compilation(
        sources, options, files, classPath, javacOptions, lombok, ownStubs, parts);
  }

  /** Texts that need no library; see {@link SourceSet#ofTexts}. */
  public static Compilation ofTexts(Scratch scratch, String... texts) {
    return of(SourceSet.ofTexts(texts), SourceOptions.DEFAULT, scratch);
  }

  boolean classPathHolds(String className) {
    return classPath.stream().anyMatch(entry -> Archive.holdsClass(entry, className));
  }
}
