package dev.stubsmith.contracts.build;

import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.AnnotationMapper;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.read.StubFile;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reduces a stub file to its annotated classes and members, which keeps the index small. */
final class StubTrimmer {
  private StubTrimmer() {}

  /** Each class of the file, nested or not, that has a wanted annotation, with only those. */
  static Stream<BundledStub> annotatedClasses(
      StubFile file, Predicate<Annotation> wanted, BundledStub.Bundle origin) {
    AnnotationMapper filter = AnnotationMapper.keeping(wanted);
    return file.classes().stream()
        .flatMap(ClassStub::withNested)
        .map(
            type ->
                filter
                    .map(type)
                    .withMembers(
                        type.fields().stream()
                            .map(filter::map)
                            .filter(StubTrimmer::isAnnotated)
                            .toList(),
                        type.methods().stream()
                            .map(filter::map)
                            .filter(StubTrimmer::isAnnotated)
                            .toList(),
                        List.of()))
        .filter(type -> isAnnotated(type) || !type.fields().isEmpty() || !type.methods().isEmpty())
        .map(type -> new BundledStub(origin, type));
  }

  private static boolean isAnnotated(Declaration declaration) {
    return !AnnotationMapper.allOf(declaration).isEmpty();
  }
}
