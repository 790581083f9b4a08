package dev.stubsmith.core.drift.compare;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.report.SourceLocation;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubText;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Resolves members, evidence steps and stub spans to the file and line that a report shows. */
public final class LocationResolver {
  private final Inference inference;
  private final Path base;
  private final Map<String, SourceFile> sources = new HashMap<>();
  private final Map<String, Map<Claim, Integer>> annotationLines = new HashMap<>();

  /** Files below {@code base} are named relative to it. */
  public LocationResolver(Workspace workspace, Path base) {
    inference = workspace.inference();
    this.base = base.toAbsolutePath().normalize();
    workspace.sources().files().forEach(file -> sources.putIfAbsent(file.name(), file));
  }

  SourceLocation of(StubFile file, Span span) {
    return in(file.source().path(), file.source().name(), span.line());
  }

  SourceLocation of(EvidenceStep step) {
    SourceFile source = sources.get(step.file());
    return source == null
        ? new SourceLocation(step.file(), step.line(), false)
        : in(source.path(), source.location(), step.line());
  }

  /** The start of a member's code. */
  SourceLocation of(Member member) {
    return of(inference.catalog().startOf(member));
  }

  SourceLocation of(Promise promise) {
    return promise
        .stub()
        .map(stub -> of(stub.file(), stub.span()))
        .orElseGet(() -> inSource(promise.claim()));
  }

  /** Class files have no line for an annotation, so the source is read for it. */
  private SourceLocation inSource(Claim claim) {
    EvidenceStep start = inference.catalog().startOf(claim.member());
    int line =
        annotationLines
            .computeIfAbsent(start.file(), this::readLines)
            .getOrDefault(claim, start.line());
    return of(new EvidenceStep(start.member(), start.file(), line, start.action()));
  }

  private Map<Claim, Integer> readLines(String fileName) {
    SourceFile source = sources.get(fileName);
    Map<Claim, Integer> lines = new HashMap<>();
    if (source != null) {
      StubTranslator declarations = inference.declarations();
      try {
        StubFile file = declarations.reader().read(StubText.of(fileName, source.text()));
        for (StubContents.StatedClaim stated : declarations.match(List.of(file)).stated()) {
          lines.put(stated.claim(), stated.span().line());
        }
      } catch (InputException newerThanTheParser) {
        // The first line of the member's code will do.
      }
    }
    return lines;
  }

  public String name(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    Path shown = absolute.startsWith(base) ? base.relativize(absolute) : absolute;
    return shown.toString().replace(File.separatorChar, '/');
  }

  private SourceLocation in(@Nullable Path path, String otherwise, int line) {
    return new SourceLocation(path == null ? otherwise : name(path), line, path != null);
  }
}
