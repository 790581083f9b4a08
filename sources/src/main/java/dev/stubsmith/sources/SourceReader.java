package dev.stubsmith.sources;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Reads the source files of inputs, each once however many inputs or links lead to it. */
final class SourceReader {
  private static final int MAX_FILE_MIB = 64;

  private final SourceDecoder decoder;
  private final Set<Path> seen = new HashSet<>();
  private final List<SourceFile> files = new ArrayList<>();

  SourceReader(SourceOptions options) {
    decoder = new SourceDecoder(options.encoding());
  }

  List<SourceFile> read(List<? extends Input> inputs) {
    for (Input input : inputs) {
      if (input instanceof Input.SourcesJar jar) {
        readJar(jar.path());
      } else if (input instanceof Input.Sources sources) {
        Path path = sources.path();
        for (Path file : Files.isDirectory(path) ? FolderListing.filesIn(path) : List.of(path)) {
          if (file.toString().endsWith(".java")) {
            readFile(file);
          } else if (FolderListing.isMiscasedSource(file)) {
            // Passing over it would hide code from the analysis.
            throw new InputException(FolderListing.describeMiscased(file));
          }
        }
      }
    }
    return files;
  }

  private void readFile(Path file) {
    if (!isNew(file)) {
      return;
    }
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > MAX_FILE_MIB << 20) {
        throw new InputException(file + " is not a plain file of up to " + MAX_FILE_MIB + " MiB");
      }
      String name = String.valueOf(file.getFileName());
      files.add(decoder.decode(file, file.toString(), name, Files.readAllBytes(file)));
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }

  private void readJar(Path jar) {
    if (!isNew(jar)) {
      return;
    }
    try (Archive archive = Archive.open(jar)) {
      for (String entry : new TreeSet<>(archive.names(".java"))) {
        // Only the last part is kept, so no entry's name can lead out of a folder of copies.
        List<String> parts = List.of(entry.split("[/\\\\:]", -1));
        if (parts.contains("..")) {
          throw new InputException(archive.locationOf(entry) + " points outside its archive");
        }
        if (parts.stream().noneMatch(part -> !part.equals(".") && FolderListing.isIgnored(part))) {
          String name = parts.get(parts.size() - 1);
          files.add(decoder.decode(null, archive.locationOf(entry), name, archive.read(entry)));
        }
      }
    }
  }

  private boolean isNew(Path file) {
    try {
      return seen.add(file.toRealPath());
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }
}
