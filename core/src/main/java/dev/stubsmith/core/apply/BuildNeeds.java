package dev.stubsmith.core.apply;

import dev.stubsmith.core.build.CompiledModule;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.sources.SourceFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a project needs in order to compile once it is annotated: the changes that meet those needs,
 * as far as they were asked for, and advice on the rest.
 */
final class BuildNeeds {
  private final BuildChanges wanted;
  private final List<FileChange> annotated;
  private final Map<Path, FileChange> changes = new LinkedHashMap<>();
  private final Set<String> dependencies = new LinkedHashSet<>();
  private final Set<String> done = new LinkedHashSet<>();
  private final Set<String> advice = new LinkedHashSet<>();
  private final List<SourceGroup> hosts = new ArrayList<>();
  private final Map<QualifierLibrary, List<SourceGroup>> newUsers =
      new EnumMap<>(QualifierLibrary.class);

  /** Takes the groups each after those that it uses. */
  BuildNeeds(List<SourceGroup> groups, List<FileChange> annotated, BuildChanges wanted) {
    this.wanted = wanted;
    this.annotated = annotated;
    for (SourceGroup group : groups) {
      providePublished(QualifierLibrary.CHECKER_QUAL, group);
      providePublished(QualifierLibrary.JSPECIFY, group);
      if (isUsed(QualifierLibrary.STUBSMITH_QUAL, group)) {
        provideStubsmithQual(group);
      }
    }
  }

  List<FileChange> changes() {
    return List.copyOf(changes.values());
  }

  /** The lines for the summary. */
  List<String> describe(boolean written) {
    List<String> lines = new ArrayList<>();
    done.forEach(change -> lines.add((written ? "Added " : "Would add ") + change));
    if (!dependencies.isEmpty()) {
      lines.add("To compile, the code needs (as provided in Maven, compileOnly in Gradle):");
      dependencies.forEach(dependency -> lines.add("  " + dependency));
    }
    lines.addAll(advice);
    return lines;
  }

  private boolean isUsed(QualifierLibrary library, SourceGroup group) {
    return !usersOf(library, group).isEmpty();
  }

  /** If the build is to be changed, the files that an earlier run has annotated count too. */
  private List<SourceFile> usersOf(QualifierLibrary library, SourceGroup group) {
    Set<SourceFile> changed =
        annotated.stream()
            .filter(change -> library.isUsedBy(change.placed()))
            .map(FileChange::before)
            .collect(Collectors.toSet());
    return group.files().stream()
        .filter(
            file ->
                changed.contains(file)
                    || (wanted != BuildChanges.NONE
                        && file.path() != null
                        && library.isNamedIn(file)))
        .toList();
  }

  private void providePublished(QualifierLibrary library, SourceGroup group) {
    boolean used = isUsed(library, group);
    List<SourceGroup> withNewDependency =
        newUsers.computeIfAbsent(library, key -> new ArrayList<>());
    // javac warns of annotations in class files whose types it cannot find, and warnings may be
    // fatal.
    if ((used || withNewDependency.stream().anyMatch(group::uses))
        && !group.sees(library.landmark())) {
      withNewDependency.add(group);
      addDependency(group, library.coordinates(group.isJava8()));
    }
    if (used) {
      require(group, library);
    }
  }

  private void addDependency(SourceGroup group, String coordinates) {
    Optional<CompiledModule> module = group.module();
    Optional<SourceFile> file =
        module
            .filter(any -> wanted == BuildChanges.ALL)
            .map(each -> current(BuildFileEditor.read(each.module().buildFile())));
    Optional<String> edited =
        file.flatMap(
            before ->
                BuildFileEditor.withDependency(before, module.orElseThrow().module(), coordinates));
    if (edited.isPresent()) {
      edit(file.orElseThrow(), edited.get());
      done.add(coordinates + " to " + file.orElseThrow());
      return;
    }
    dependencies.add(coordinates);
    if (module.isPresent() && wanted != BuildChanges.ALL) {
      advice.add("To add what is needed to the build, run apply again with --update-build.");
    }
  }

  private void provideStubsmithQual(SourceGroup group) {
    QualifierLibrary library = QualifierLibrary.STUBSMITH_QUAL;
    List<String> missing =
        QualifierSources.types().stream().filter(type -> !group.sees(type)).toList();
    Optional<SourceGroup> host = hosts.stream().filter(group::uses).findFirst();
    if (missing.isEmpty()) {
      if (group.entryWith(library.landmark()).filter(Files::isRegularFile).isPresent()) {
        require(group, library);
      }
    } else if (wanted == BuildChanges.NONE) {
      dependencies.add(library.coordinates(group.isJava8()));
      require(group, library);
      advice.add(
          "stubsmith-qual is in no public repository. To write its source files into the project instead, run apply again with --qual-sources.");
    } else if (host.isPresent()) {
      host.get()
          .moduleInfo()
          .filter(any -> group.moduleInfo().isPresent())
          .ifPresent(file -> addDirective(file, "exports dev.stubsmith.qual;"));
    } else {
      hosts.add(group);
      Path root = QualifierSources.rootFor(usersOf(library, group));
      for (SourceFile source :
          missing.stream()
              .map(type -> QualifierSources.sourceOf(type, root, group.options()))
              .toList()) {
        // Where only some of the project's files are inputs, it may have these already.
        if (!Files.exists(Objects.requireNonNull(source.path()))) {
          changes.put(source.path(), FileChange.creating(source));
          done.add(source.location());
        }
      }
    }
  }

  private void require(SourceGroup group, QualifierLibrary library) {
    List<SourceFile> declarations = group.moduleInfos();
    if (declarations.isEmpty() && group.module().isEmpty()) {
      advice.add("A module-info.java, if there is one, needs: " + library.requiresLine());
    }
    declarations.stream()
        .filter(
            file ->
                !library.isRequiredBy(file)
                    && (declarations.size() == 1 || isUsedBelow(file, usersOf(library, group))))
        .forEach(file -> addDirective(file, library.requiresLine()));
  }

  private static boolean isUsedBelow(SourceFile moduleInfo, List<SourceFile> users) {
    String root =
        moduleInfo
            .location()
            .substring(0, moduleInfo.location().length() - moduleInfo.name().length());
    return users.stream().anyMatch(file -> file.location().startsWith(root));
  }

  private void addDirective(SourceFile moduleInfo, String directive) {
    if (wanted != BuildChanges.ALL || moduleInfo.path() == null) {
      advice.add("Add to " + moduleInfo + ": " + directive);
    } else if (done.add("`" + directive + "` to " + moduleInfo)) {
      edit(moduleInfo, BuildFileEditor.withDirective(current(moduleInfo).text(), directive));
    }
  }

  /** The file with the edits so far. */
  private SourceFile current(SourceFile file) {
    FileChange earlier = changes.get(file.path());
    return earlier == null ? file : earlier.after();
  }

  private void edit(SourceFile file, String text) {
    changes.merge(
        Objects.requireNonNull(file.path()),
        new FileChange(file, file.withText(text), List.of()),
        (earlier, later) -> new FileChange(earlier.before(), later.after(), List.of()));
  }
}
