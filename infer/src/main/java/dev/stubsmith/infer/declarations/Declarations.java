package dev.stubsmith.infer.declarations;

import dev.stubsmith.common.BugException;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.declarations.Stubbed.Skipped;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Puts claims into stubs that checkers read correctly, and takes claims out of stubs. */
public final class Declarations {
  private final Program program;
  private final Contracts contracts;
  private final Restating restating;

  public Declarations(Program program, Contracts contracts) {
    this.program = program;
    this.contracts = contracts;
    this.restating = new Restating(contracts);
  }

  /** The stubs for the new facts, less those that need a claim which cannot be stubbed. */
  public Stubbed stubsForFacts(Collection<Fact> facts) {
    List<Fact> remaining = new ArrayList<>(facts.stream().filter(Fact::isNew).toList());
    Map<Claim, Skipped> skipped = new TreeMap<>();
    while (true) {
      Stubbed stubbed = stubsFor(remaining.stream().map(Fact::claim).toList());
      stubbed.skipped().forEach(one -> skipped.put(one.claim(), one));
      remaining.removeIf(fact -> skipped.containsKey(fact.claim()));
      if (!dropDependents(remaining, skipped)) {
        return new Stubbed(stubbed.tree(), List.copyOf(skipped.values()));
      }
    }
  }

  private static boolean dropDependents(List<Fact> remaining, Map<Claim, Skipped> skipped) {
    int before = remaining.size();
    do {
      for (Fact fact : remaining) {
        for (Claim needed : fact.needs()) {
          if (skipped.containsKey(needed)) {
            skipped.putIfAbsent(fact.claim(), new Skipped(fact.claim(), "it needs " + needed));
          }
        }
      }
    } while (remaining.removeIf(fact -> skipped.containsKey(fact.claim())));
    return remaining.size() < before;
  }

  /** The stubs for the claims, each also restating the type annotations that it would erase. */
  public Stubbed stubsFor(Collection<Claim> claims) {
    List<Skipped> skipped = new ArrayList<>();
    SortedMap<ClassInfo, List<Claim>> byTopLevel = new TreeMap<>();
    Map<String, Nesting> nestings = new HashMap<>();
    for (Claim claim : new TreeSet<>(claims)) {
      Nesting nesting =
          nestings.computeIfAbsent(claim.member().className(), name -> Nesting.of(name, program));
      if (nesting instanceof Nesting.Within within) {
        byTopLevel.computeIfAbsent(within.topLevel(), type -> new ArrayList<>()).add(claim);
      } else if (nesting instanceof Nesting.Unnamed unnamed) {
        skipped.add(new Skipped(claim, unnamed.reason()));
      }
    }
    List<ClassStub> project = new ArrayList<>();
    List<ClassStub> libraries = new ArrayList<>();
    byTopLevel.forEach(
        (type, own) -> {
          StubBuilder builder =
              BugException.guard(
                  type, () -> StubBuilder.build(type, own, program, contracts, restating));
          builder.stub().ifPresent((type.isInput() ? project : libraries)::add);
          skipped.addAll(builder.skipped());
        });
    skipped.sort(Comparator.comparing(Skipped::claim));
    return new Stubbed(new StubTree(project, libraries), skipped);
  }

  /** The facts about the inputs' exported, public and protected members. */
  public List<Fact> forClients(List<Fact> facts) {
    return new Api(program).select(facts);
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
    return new StubMatcher(program, contracts, restating).match(files);
  }
}
