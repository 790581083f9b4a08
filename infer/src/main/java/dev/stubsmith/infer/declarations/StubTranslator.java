package dev.stubsmith.infer.declarations;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The translation between claims and stub files, in both directions. */
public final class StubTranslator {
  private final Program program;
  private final Contracts contracts;
  private final Workers workers;

  public StubTranslator(Program program, Contracts contracts, Workers workers) {
    this.program = program;
    this.contracts = contracts;
    this.workers = workers;
  }

  /** The stubs for the new facts, less those that need a claim which cannot be stubbed. */
  public BuiltStubs stubsForFacts(Collection<Fact> facts) {
    return stubs(Fact.needsOfNew(facts));
  }

  /** The stubs for the claims, each also restating the type annotations that it would erase. */
  public BuiltStubs stubsFor(Collection<Claim> claims) {
    Map<Claim, List<Claim>> needs = new HashMap<>();
    claims.forEach(claim -> needs.put(claim, List.of()));
    return stubs(needs);
  }

  private BuiltStubs stubs(Map<Claim, List<Claim>> needs) {
    StubClaimFilter filter = new StubClaimFilter(needs, program, contracts, workers);
    StubBuilder builder = new StubBuilder(filter.accepted(), program, contracts);
    return new BuiltStubs(builder.tree(workers), filter.skipped());
  }

  /** The facts about the inputs' exported, public and protected members. */
  public List<Fact> forClients(List<Fact> facts) {
    return new ApiVisibility(program).select(facts);
  }

  /** The version of the Checker Framework whose annotated JDK the stubs restate. */
  public String checkerFrameworkVersion() {
    return contracts.bundled().checkerFrameworkVersion();
  }

  /** Reads a stub file, folder or jar, and matches it with the program. */
  public StubContents read(Path location) {
    return match(reader().read(location));
  }

  /** A reader that also knows the annotation types of the program. */
  public StubReader reader() {
    return new StubReader(contracts.annotationTypes());
  }

  /** Finds the members that these files declare. */
  public StubContents match(List<StubFile> files) {
    return new StubMatcher(program, contracts).match(files);
  }
}
