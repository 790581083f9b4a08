package dev.stubsmith.core.verify;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The annotations that {@code verify} evaluates: as stubs for a checker, and as claims for pruning.
 */
record CandidateAnnotations(Path stubs, Set<Claim> claims) {
  static CandidateAnnotations inferred(Workspace workspace) {
    List<Fact> facts = workspace.selectedFacts();
    BuiltStubs stubbed = workspace.inference().declarations().stubsForFacts(facts);
    Set<Claim> claims = new TreeSet<>();
    facts.stream().filter(Fact::isNew).forEach(fact -> claims.add(fact.claim()));
    stubbed.skipped().forEach(skipped -> claims.remove(skipped.claim()));
    return new CandidateAnnotations(workspace.writeTemporary(stubbed), claims);
  }

  /** Reading them first turns a syntax error into a plain message, before any long run. */
  static CandidateAnnotations given(Workspace workspace, Path stubs) {
    if (Files.isRegularFile(stubs) && !stubs.toString().matches("(?s).*\\.((?i:astub)|jar)")) {
      throw new InputException(
          "checkers ignore " + stubs + ": its name must end in .astub or .jar");
    }
    StubTranslator declarations = workspace.inference().declarations();
    List<StubFile> files = declarations.reader().read(stubs);
    // Pruning may rightly leave nothing but these folders.
    if (files.isEmpty() && !Files.isDirectory(new StubFolder(stubs).project())) {
      throw new InputException("there is no .astub file in " + stubs);
    }
    StubContents contents = declarations.match(files);
    contents.warnings().forEach(workspace.progress()::warn);
    return new CandidateAnnotations(stubs, new TreeSet<>(contents.claims()));
  }

  /** Each claim with what it needs, as far as the facts tell. */
  Map<Claim, List<Claim>> needs(List<Fact> facts) {
    Map<Claim, List<Claim>> needs = new HashMap<>();
    claims.forEach(claim -> needs.put(claim, List.of()));
    facts.forEach(fact -> needs.replace(fact.claim(), fact.needs()));
    return needs;
  }
}
