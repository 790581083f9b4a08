package dev.stubsmith.infer.contracts;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The stubs that the user gave to be trusted. */
final class TrustedStubs {
  private final Map<String, List<ClassStub>> classes = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  TrustedStubs(List<Path> locations, AnnotationTypes annotationTypes) {
    for (Path location : locations) {
      List<StubFile> files = new StubReader(annotationTypes).read(location);
      if (files.isEmpty()) {
        throw new InputException("cannot trust " + location + ": it holds no .astub file");
      }
      for (StubFile file : files) {
        warnings.addAll(file.warnings());
        file.classes().stream()
            .flatMap(ClassStub::withNested)
            .forEach(
                type ->
                    classes
                        .computeIfAbsent(type.binaryName(), name -> new ArrayList<>())
                        .add(type));
      }
    }
  }

  List<ClassStub> find(String binaryName) {
    return classes.getOrDefault(binaryName, List.of());
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
