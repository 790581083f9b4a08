package dev.stubsmith.rewrite;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.rewrite.imports.ImportStyle;
import dev.stubsmith.rewrite.parse.FileDeclarations;
import dev.stubsmith.rewrite.parse.SourceSymbol;
import dev.stubsmith.rewrite.parse.SpoonParser;
import dev.stubsmith.rewrite.parse.SymbolTable;
import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.rewrite.place.AnnotationTypeLookup;
import dev.stubsmith.rewrite.place.ClaimPlacer;
import dev.stubsmith.rewrite.place.FilePlan;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.rewrite.write.FileEditor;
import dev.stubsmith.sources.CompileError;
import dev.stubsmith.sources.Javac;
import dev.stubsmith.sources.QualifierClassPath;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;

/**
 * Inserts annotations into Java sources in memory, and checks that the result compiles. It writes
 * no source file.
 *
 * <p>Claims name members as javac does, so javac says which declaration a claim means. Spoon gives
 * that declaration's positions, and the annotations go in as text.
 */
public final class Rewriter {
  private final SourceSet sources;
  private final SourceOptions options;
  private final Scratch scratch;
  private final Progress progress;

  /**
   * Spoon parses only the files that get a claim, so put the sources' classes on the class path.
   */
  public Rewriter(SourceSet sources, SourceOptions options, Scratch scratch, Progress progress) {
    this.sources = sources;
    this.options = options.plusClassPath(QualifierClassPath.classPath(scratch));
    this.scratch = scratch;
    this.progress = progress;
  }

  /** Places the claims. If that would add a compile error, an {@code InputException} says so. */
  public RewriteResult rewrite(Collection<Claim> claims) {
    return rewrite(claims, (claim, file) -> Optional.empty());
  }

  /** Likewise, but skips each claim for which {@code objection} gives a reason, given its file. */
  public RewriteResult rewrite(
      Collection<Claim> claims, BiFunction<Claim, SourceFile, Optional<String>> objection) {
    if (claims.isEmpty()) {
      return new RewriteResult(List.of(), List.of());
    }
    progress.step("finding the declarations");
    RewriteResult rewrite;
    List<CompileError> errorsBefore;
    try (Javac javac = new Javac(sources, options, scratch.newFolder("symbols"))) {
      SymbolTable symbols = new SymbolTable(javac);
      errorsBefore = javac.errors();
      rewrite =
          place(
              new TreeSet<>(claims),
              symbols,
              (claim, file) ->
                  file.path() == null
                      ? Optional.of("its source is in an archive")
                      : objection.apply(claim, file));
    }
    if (!rewrite.changes().isEmpty()) {
      progress.step("compiling the annotated sources");
      requireNoNewErrors(rewrite.appliedTo(sources), errorsBefore);
    }
    return rewrite;
  }

  /** Places the claims for display: also in archives, and without compiling the result. */
  public RewriteResult preview(Collection<Claim> claims) {
    try (Javac javac = new Javac(sources, options, scratch.newFolder("symbols"))) {
      return place(
          new TreeSet<>(claims), new SymbolTable(javac), (claim, file) -> Optional.empty());
    }
  }

  private RewriteResult place(
      SortedSet<Claim> claims,
      SymbolTable symbols,
      BiFunction<Claim, SourceFile, Optional<String>> objection) {
    List<UnplacedClaim> skipped = new ArrayList<>();
    Map<SourceFile, Map<Claim, SourceSymbol>> byFile = new LinkedHashMap<>();
    for (Claim claim : claims) {
      try {
        SourceSymbol symbol = symbols.find(claim.member());
        Optional<String> reason = objection.apply(claim, symbol.file());
        if (reason.isPresent()) {
          throw new UnplaceableException(reason.get());
        }
        byFile.computeIfAbsent(symbol.file(), file -> new LinkedHashMap<>()).put(claim, symbol);
      } catch (UnplaceableException e) {
        skipped.add(new UnplacedClaim(claim, e.reason()));
      }
    }
    Map<SourceFile, FileDeclarations> declarationsByFile =
        new SpoonParser(options).declarationsIn(List.copyOf(byFile.keySet()));
    AnnotationTypeLookup types = new AnnotationTypeLookup(symbols.elements());
    ImportStyle style = ImportStyle.of(sources);
    List<FileChange> changes = new ArrayList<>();
    byFile.forEach(
        (file, wanted) -> {
          FileDeclarations declarations = declarationsByFile.get(file);
          if (declarations == null) {
            wanted
                .keySet()
                .forEach(
                    claim -> skipped.add(new UnplacedClaim(claim, "Spoon cannot parse " + file)));
            return;
          }
          FilePlan plan =
              new FilePlan(file, new ClaimPlacer(file, declarations, symbols), types, wanted);
          skipped.addAll(plan.skipped());
          if (!plan.placements().isEmpty()) {
            changes.add(
                new FileEditor(file, symbols.scopeOf(file), style).insert(plan.placements()));
          }
        });
    changes.sort(Comparator.comparing(change -> change.before().location()));
    skipped.sort(Comparator.comparing(UnplacedClaim::claim));
    return new RewriteResult(changes, skipped);
  }

  /**
   * Only new errors count, since sources that rely on an annotation processor have errors already.
   */
  private void requireNoNewErrors(SourceSet annotated, List<CompileError> before) {
    List<CompileError> errors =
        SourceCompiler.tryCompile(annotated, options, scratch.newFolder("annotated"));
    Map<List<String>, Integer> allowed = new HashMap<>();
    before.forEach(error -> allowed.merge(List.of(error.file(), error.code()), 1, Integer::sum));
    List<CompileError> added = new ArrayList<>();
    for (CompileError error : errors) {
      if (allowed.merge(List.of(error.file(), error.code()), -1, Integer::sum) < 0) {
        added.add(error);
      }
    }
    if (!added.isEmpty()) {
      throw new InputException(
          "the annotated sources would not compile, so no file was changed:\n"
              + CompileError.describe(added)
              + "Correct these annotations in the stubs, or leave their classes out with --exclude.");
    }
  }
}
