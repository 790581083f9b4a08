package dev.stubsmith.core.drift.update;

import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.edit.StubInserter;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Adds inferred annotations to a {@link StubDraft}: on an existing declaration, else as a new
 * member of an existing class, else in a new file.
 */
final class DraftInserter {
  private record Found(StubFile file, Declaration declaration) {}

  private final StubDraft draft;
  private final Baseline baseline;
  private final Set<AnnotationKey> wanted = new HashSet<>();
  private final Set<AnnotationKey> present;
  private final Map<String, Found> declared = new HashMap<>();
  private final Map<StubFile, StubInserter> inserters = new LinkedHashMap<>();

  DraftInserter(StubDraft draft, Baseline baseline, List<Fact> facts) {
    this.draft = draft;
    this.baseline = baseline;
    facts.forEach(fact -> wanted.add(AnnotationKey.byName(fact.claim())));
    present = draft.keys();
    for (StubFile file : draft.files()) {
      if (StubDraft.isEditable(file)) {
        file.classes().stream().flatMap(ClassStub::withNested).forEach(type -> index(type, file));
      }
    }
  }

  /** Of two files that declare one thing, Stubsmith's own is the one to write in. */
  private void index(ClassStub type, StubFile file) {
    for (Declaration declaration : AnnotationKey.withMembers(type)) {
      declared.merge(
          AnnotationKey.nameOf(type.binaryName(), declaration),
          new Found(file, declaration),
          (first, second) -> isOurs(second) && !isOurs(first) ? second : first);
    }
  }

  private static boolean isOurs(Found found) {
    return StubTree.isMarked(found.file().source().text());
  }

  /** Merges into the draft what it lacks of the stubs that were built for the facts. */
  void apply(StubTree stubs) {
    List<ClassStub> project = stubs.project().stream().filter(type -> !merge(type)).toList();
    List<ClassStub> libraries = stubs.libraries().stream().filter(type -> !merge(type)).toList();
    if (Files.isDirectory(baseline.location())) {
      new StubTree(project, libraries).files().forEach(this::create);
    } else {
      StubInserter only = inserterOf(draft.files().get(0));
      Stream.concat(project.stream(), libraries.stream()).forEach(only::addClass);
    }
    inserters.forEach((file, inserter) -> draft.replace(file, inserter.result()));
  }

  private void create(String name, String text) {
    Path file = baseline.root().resolve(name);
    if (file.normalize().startsWith(baseline.location().normalize()) && !Files.exists(file)) {
      draft.create(file, text);
    }
  }

  /** Merges a class into the draft; false if the draft does not declare it. */
  private boolean merge(ClassStub type) {
    Found owner = declared.get(type.binaryName());
    if (owner == null) {
      return false;
    }
    List<Declaration> missing = new ArrayList<>();
    for (Declaration declaration : AnnotationKey.withMembers(type)) {
      Found found = declared.get(AnnotationKey.nameOf(type.binaryName(), declaration));
      if (found == null) {
        missing.add(declaration);
      } else {
        annotate(found, type, declaration);
      }
    }
    type.classes().stream().filter(inner -> !merge(inner)).forEach(missing::add);
    if (!missing.isEmpty()) {
      inserterOf(owner.file()).addMembers((ClassStub) owner.declaration(), missing);
    }
    return true;
  }

  private void annotate(Found found, ClassStub owner, Declaration annotated) {
    List<StubType> variables =
        owner.typeParameters().stream().<StubType>map(one -> StubType.named(one.name())).toList();
    StubType self = new StubType.Named(owner.simpleName(), variables, List.of());
    for (PlacedAnnotation placed : PlacedAnnotation.on(annotated)) {
      AnnotationKey key = AnnotationKey.of(owner.binaryName(), annotated, placed);
      if (wanted.contains(key.byName()) && present.add(key)) {
        // Where the text has no place for it, the fact is reported as improvable afterwards.
        inserterOf(found.file()).add(found.declaration(), self, placed);
      }
    }
  }

  private StubInserter inserterOf(StubFile file) {
    return inserters.computeIfAbsent(file, StubInserter::new);
  }
}
