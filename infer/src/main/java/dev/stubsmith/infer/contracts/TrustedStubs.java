package dev.stubsmith.infer.contracts;

import dev.stubsmith.common.InputException;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.infer.signature.OverloadResolver;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import dev.stubsmith.stubs.write.StubJar;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The stubs that the user gave to be trusted. A pack is large and well-formed, so it is parsed
 * class by class; all else is parsed at once.
 */
final class TrustedStubs {
  private final Program program;
  private final OverloadResolver overloads;
  private final AnnotationTypes annotationTypes;
  private final List<StubJar> packs = new ArrayList<>();
  private final Map<String, List<ClassStub>> classes = new HashMap<>();
  private final Map<String, StubFile> parsedFromPacks = new ConcurrentHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  TrustedStubs(
      List<Path> locations,
      AnnotationTypes annotationTypes,
      Program program,
      OverloadResolver overloads) {
    this.program = program;
    this.overloads = overloads;
    this.annotationTypes = annotationTypes;
    for (Path location : locations) {
      StubJar.open(location).ifPresentOrElse(packs::add, () -> parse(location));
    }
  }

  private void parse(Path location) {
    List<StubFile> files = new StubReader(annotationTypes).read(location);
    if (files.isEmpty()) {
      throw new InputException("cannot trust " + location + ": it holds no .astub file");
    }
    for (StubFile file : files) {
      warnings.addAll(file.warnings());
      for (ClassStub type : allClasses(file).toList()) {
        classes.computeIfAbsent(type.binaryName(), name -> new ArrayList<>()).add(type);
        warnOfUnknownMethods(file, type);
      }
    }
  }

  /** A class that is absent draws no warning, since one file may serve several projects. */
  private void warnOfUnknownMethods(StubFile file, ClassStub stub) {
    ClassInfo type = program.classOf(Member.ofClass(stub.binaryName()));
    for (MethodStub method : stub.methods()) {
      if (type != null && overloads.resolve(type, method).isEmpty()) {
        warnings.add(
            file.source().name()
                + ":"
                + file.span(method).line()
                + ": "
                + type
                + " declares no "
                + method.simpleSignature()
                + ", so this is ignored");
      }
    }
  }

  List<ClassStub> find(ClassInfo type) {
    List<ClassStub> found = new ArrayList<>();
    for (StubJar pack : packs) {
      ClassName name = ClassName.of(type, program);
      for (StubText text : pack.candidatesFor(name.packageName(), name.topLevel())) {
        StubFile file =
            parsedFromPacks.computeIfAbsent(
                text.name(), unused -> new StubReader(annotationTypes).read(text));
        allClasses(file)
            .filter(stub -> stub.binaryName().equals(type.binaryName()))
            .forEach(found::add);
      }
    }
    found.addAll(classes.getOrDefault(type.binaryName(), List.of()));
    return found;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private static Stream<ClassStub> allClasses(StubFile file) {
    return file.classes().stream().flatMap(ClassStub::withNested);
  }
}
