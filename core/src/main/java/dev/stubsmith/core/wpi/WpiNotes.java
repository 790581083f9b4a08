package dev.stubsmith.core.wpi;

import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.write.StubTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Adds a comment to each stub that lists the annotations from whole-program inference (WPI), since
 * those are not proved.
 */
public final class WpiNotes {
  private WpiNotes() {}

  /** The stubs, each ending in a list of what WPI contributed to it. */
  public static StubTree addTo(BuiltStubs built, List<Fact> facts) {
    Set<Claim> found = new TreeSet<>();
    facts.stream()
        .filter(fact -> fact.standing() == Fact.Standing.FROM_WPI)
        .forEach(fact -> found.add(fact.claim()));
    built.skipped().forEach(skipped -> found.remove(skipped.claim()));
    Map<String, List<Claim>> byClass =
        found.stream().collect(Collectors.groupingBy(claim -> claim.member().className()));
    Map<String, List<String>> notes = new HashMap<>();
    for (ClassStub stub : built.tree().project()) {
      List<Claim> own =
          stub.withNested()
              .flatMap(type -> byClass.getOrDefault(type.binaryName(), List.of()).stream())
              .toList();
      if (!own.isEmpty()) {
        notes.put(stub.qualifiedName(), describe(own, stub.packageName()));
      }
    }
    return new StubTree(built.tree().project(), built.tree().libraries(), notes);
  }

  private static List<String> describe(List<Claim> claims, String packageName) {
    Map<Member, Set<String>> names = new TreeMap<>();
    for (Claim claim : claims) {
      names
          .computeIfAbsent(claim.member(), member -> new TreeSet<>())
          .add("@" + claim.annotation().simpleName());
    }
    int prefix = packageName.isEmpty() ? 0 : packageName.length() + 1;
    List<String> lines = new ArrayList<>(List.of("Found by WPI, and not proved:"));
    names.forEach(
        (member, own) ->
            lines.add("  " + member.toString().substring(prefix) + ": " + String.join(" ", own)));
    return lines;
  }
}
