package dev.stubsmith.core.drift.update;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.BugException;
import dev.stubsmith.common.InputException;
import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * An in-memory working copy of the stub files during an update. Each change is parsed again, so no
 * broken text is saved.
 */
final class StubDraft {
  private final StubReader reader;
  private final Map<String, StubText> original = new HashMap<>();
  private final SortedMap<String, StubFile> current = new TreeMap<>();

  StubDraft(List<StubFile> files, StubReader reader) {
    this.reader = reader;
    for (StubFile file : files) {
      original.put(file.source().name(), file.source());
      current.put(file.source().name(), file);
    }
  }

  List<StubFile> files() {
    return List.copyOf(current.values());
  }

  Set<AnnotationKey> keys() {
    return AnnotationKey.allIn(files().stream().flatMap(file -> file.classes().stream()).toList());
  }

  /** False for a stub in a jar. */
  static boolean isEditable(StubFile file) {
    return file.source().path() != null;
  }

  /** Gives a file new text, and returns it as it is then read. */
  StubFile replace(StubFile file, String text) {
    StubText old = file.source();
    return text.equals(old.text())
        ? file
        : put(new StubText(old.name(), old.path(), text, old.charset()));
  }

  void create(Path path, String text) {
    put(new StubText(path.toString(), path, text, StandardCharsets.UTF_8));
  }

  void delete(StubFile file) {
    current.remove(file.source().name());
  }

  private StubFile put(StubText text) {
    if (!text.charset().newEncoder().canEncode(text.text())) {
      throw new InputException("cannot update " + text.name() + ": save it as UTF-8 first");
    }
    try {
      StubFile file = reader.read(text);
      current.put(text.name(), file);
      return file;
    } catch (InputException unreadable) {
      throw new BugException(text.name(), unreadable);
    }
  }

  /** Writes and deletes the files that changed, unless someone else has changed one meanwhile. */
  List<Path> save() {
    Map<Path, Optional<StubText>> changes = new TreeMap<>();
    Set<String> names = new HashSet<>(original.keySet());
    names.addAll(current.keySet());
    for (String name : names) {
      Optional<StubText> was = Optional.ofNullable(original.get(name));
      Optional<StubText> is = Optional.ofNullable(current.get(name)).map(StubFile::source);
      if (!was.equals(is)) {
        Path path = Objects.requireNonNull(is.or(() -> was).orElseThrow().path());
        if (!was.equals(Optional.of(path).filter(Files::exists).map(StubText::read))) {
          throw new InputException("cannot update " + path + ": it changed during the check");
        }
        changes.put(path, is);
      }
    }
    changes.forEach(
        (path, text) ->
            text.ifPresentOrElse(
                stub -> AtomicFiles.write(path, stub.text().getBytes(stub.charset())),
                () -> AtomicFiles.delete(path)));
    return List.copyOf(changes.keySet());
  }
}
