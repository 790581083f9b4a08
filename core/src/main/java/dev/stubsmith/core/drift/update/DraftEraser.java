package dev.stubsmith.core.drift.update;

import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.core.baseline.Author;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.drift.compare.Promise;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.edit.StubEraser;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.write.StubTree;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Removes annotations and declarations from a {@link StubDraft}. Generated ones are deleted;
 * hand-written ones are commented out.
 */
final class DraftEraser {
  private static final String GONE = "Stale";
  private static final String BROKEN = "Broken";

  private final StubDraft draft;
  private final Ledger ledger;
  private final Map<StubFile, StubEraser> erasers = new LinkedHashMap<>();
  private final Set<String> annotationTypes = new HashSet<>();
  private final Set<String> touchedFiles = new HashSet<>();
  private final Set<String> touchedMembers = new HashSet<>();

  DraftEraser(StubDraft draft, Ledger ledger) {
    this.draft = draft;
    this.ledger = ledger;
  }

  /** False if the promise is in the source or in a jar, and so stays. */
  boolean erase(Promise promise) {
    Optional<StubFile> file =
        promise.stub().map(StubContents.StatedClaim::file).filter(StubDraft::isEditable);
    if (file.isEmpty()) {
      return false;
    }
    Claim claim = promise.claim();
    if (promise.isOurEntry()) {
      eraserOf(file.get()).delete(claim.annotation());
      annotationTypes.add(claim.annotation().type());
      touchedMembers.add(AnnotationKey.byName(claim).declaration());
    } else {
      eraserOf(file.get()).commentOut(claim.annotation(), BROKEN);
    }
    return true;
  }

  void erase(StubContents.Unmatched entry) {
    if (!StubDraft.isEditable(entry.file())) {
      return;
    }
    Declaration declaration = entry.declaration();
    Collection<AnnotationKey> keys =
        declaration instanceof ClassStub type
            ? AnnotationKey.allIn(List.of(type))
            : AnnotationKey.on(entry.owner().binaryName(), declaration);
    if (!keys.isEmpty() && keys.stream().allMatch(key -> ledger.authorOf(key) != Author.PERSON)) {
      eraserOf(entry.file()).delete(declaration, GONE);
      if (StubTree.isMarked(entry.file().source().text())) {
        entry.file().imports().forEach(one -> annotationTypes.add(one.name()));
      }
    } else {
      eraserOf(entry.file()).commentOut(declaration, GONE);
    }
  }

  private StubEraser eraserOf(StubFile file) {
    touchedFiles.add(file.source().name());
    return erasers.computeIfAbsent(file, StubEraser::new);
  }

  void apply() {
    erasers.forEach((file, eraser) -> draft.replace(file, eraser.result()));
  }

  /** Deletes the members, imports and files that are unused or empty after the erasures. */
  void tidy() {
    for (StubFile touched : draft.files()) {
      if (touchedFiles.contains(touched.source().name())) {
        StubEraser members = new StubEraser(touched);
        touched.classes().forEach(type -> tidy(type, touched, members));
        StubFile file = draft.replace(touched, members.result());

        StubEraser imports = new StubEraser(file);
        imports.deleteUnusedImports(annotationTypes);
        file = draft.replace(file, imports.result());
        if (isEmptyStub(file)) {
          draft.delete(file);
        }
      }
    }
  }

  private void tidy(ClassStub type, StubFile file, StubEraser eraser) {
    for (Declaration member : AnnotationKey.withMembers(type)) {
      if (!(member instanceof ClassStub)
          && touchedMembers.contains(type.binaryName() + "#" + member.name())
          && isBare(member, file)) {
        eraser.delete(member, GONE);
      }
    }
    for (ClassStub inner : type.classes()) {
      if (StubTree.isMarked(file.source().text()) && isBare(inner, file)) {
        eraser.delete(inner, GONE);
      } else {
        tidy(inner, file, eraser);
      }
    }
  }

  /**
   * Whether it has no annotation or comment. This reads the text, in which there may be annotations
   * that the reader could not resolve.
   */
  private static boolean isBare(Declaration declaration, StubFile file) {
    Span span = file.span(declaration);
    String text = file.source().text().substring(span.start(), span.end());
    return !text.contains("@") && !StubEraser.holdsComment(text);
  }

  /**
   * Whether a file of Stubsmith's holds no annotation, and no comment but the one that marks it.
   */
  private static boolean isEmptyStub(StubFile file) {
    String text = file.source().text();
    String rest =
        text.lines().filter(line -> !StubTree.isMarked(line)).collect(Collectors.joining("\n"));
    return StubTree.isMarked(text) && !rest.contains("@") && !StubEraser.holdsComment(rest);
  }
}
