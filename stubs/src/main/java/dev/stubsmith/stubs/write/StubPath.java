package dev.stubsmith.stubs.write;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubFiles;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Prepares the entries of {@code -Astubs} for a checker. The Checker Framework lets the last stub
 * for a member win, and reads only UTF-8 files named {@code *.astub}. Here a person's stub for a
 * library member wins over Stubsmith's in any order, and all that {@link StubFiles} finds is read.
 */
public final class StubPath {
  private final Set<String> declared = new HashSet<>();
  private final Set<String> classNames = new HashSet<>();

  private StubPath(List<StubText> handwritten) {
    for (StubText text : handwritten) {
      for (ClassStub type : classesIn(text)) {
        classNames.add(type.simpleName());
        type.fields().forEach(field -> declared.add(keyOf(type, field)));
        type.methods().forEach(method -> declared.add(keyOf(type, method)));
      }
    }
  }

  /**
   * The entries with Stubsmith's first. One that needs a change is replaced by a copy; one that
   * does not exist stays, since it may name a stub that comes with the checker.
   *
   * @param folders gives an empty folder for each copy
   */
  public static List<Path> prepare(List<Path> entries, Supplier<Path> folders) {
    Map<Path, List<StubText>> texts = new LinkedHashMap<>();
    entries.forEach(
        entry -> texts.put(entry, Files.exists(entry) ? StubFiles.at(entry) : List.of()));
    boolean anyOurs =
        texts.values().stream().flatMap(List::stream).anyMatch(text -> !isHandwritten(text));
    StubPath path =
        new StubPath(
            texts.values().stream()
                .flatMap(List::stream)
                .filter(text -> anyOurs && isHandwritten(text))
                .toList());
    List<Path> ours = new ArrayList<>();
    List<Path> theirs = new ArrayList<>();
    texts.forEach(
        (entry, before) -> {
          List<StubText> after = before.stream().map(path::withoutDeclared).toList();
          boolean fit =
              after.equals(before) && before.stream().allMatch(StubText::isReadByCheckers);
          (before.stream().allMatch(StubPath::isHandwritten) ? theirs : ours)
              .add(fit ? entry : copy(after, folders.get()));
        });
    ours.addAll(theirs);
    return ours;
  }

  public static boolean isHandwritten(StubText text) {
    return !StubTree.isMarked(text.text());
  }

  /**
   * Writes stubs into a folder as a checker needs them, each under a name that ends like its own.
   */
  public static Path copy(List<StubText> texts, Path folder) {
    for (int i = 0; i < texts.size(); i++) {
      StubText text = texts.get(i);
      String name =
          text.name()
              .replaceFirst("(?s).*[/\\\\]", "")
              .replaceFirst("(?i)\\.astub$", "")
              .replaceAll("[^\\w$.-]", "_");
      AtomicFiles.write(
          folder.resolve(String.format(Locale.ROOT, "%05d-%s.astub", i, name)),
          text.text().replaceFirst("^\uFEFF", ""));
    }
    return folder;
  }

  /** A stub of ours for a library, less the members that a person has declared. */
  private StubText withoutDeclared(StubText text) {
    if (!StubTree.isMarkedAsLibrary(text.text())
        || classNames.stream().noneMatch(name -> text.text().contains(" " + name))) {
      return text;
    }
    StubFile file = new StubReader().read(text);
    List<TextEdit> deletions =
        file.classes().stream()
            .flatMap(ClassStub::withNested)
            .flatMap(
                type ->
                    type.members().stream()
                        .filter(member -> declared.contains(keyOf(type, member))))
            .map(file::span)
            .map(span -> new TextEdit(span.start(), span.end(), ""))
            .toList();
    return new StubText(
        text.name(), text.path(), TextEdit.applyAll(text.text(), deletions), text.charset());
  }

  private static List<ClassStub> classesIn(StubText text) {
    try {
      return new StubReader().read(text).classes().stream().flatMap(ClassStub::withNested).toList();
    } catch (InputException malformed) {
      // The checker reports that in its own words.
      return List.of();
    }
  }

  private static String keyOf(ClassStub type, Declaration member) {
    return type.binaryName()
        + "#"
        + (member instanceof MethodStub method ? method.simpleSignature() : member.name());
  }
}
