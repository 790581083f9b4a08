package dev.stubsmith.core.apply;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Prerequisites;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The annotations that {@code apply} is to write into the sources.
 *
 * @param needs for each claim, those without which a checker would reject or misread it
 * @param aboutLibraries how many more there are, which only stubs can hold
 */
record ClaimsToApply(List<Claim> claims, Map<Claim, List<Claim>> needs, int aboutLibraries) {
  static ClaimsToApply inferred(Workspace workspace) {
    Map<Claim, List<Claim>> needs = Fact.needsOfNew(workspace.selectedFacts());
    return of(workspace, needs.keySet(), needs);
  }

  static ClaimsToApply inStubs(Workspace workspace, Path stubs) {
    Inference inference = workspace.inference();
    StubContents contents = inference.declarations().read(stubs);
    contents.warnings().forEach(workspace.progress()::warn);
    for (StubContents.Unmatched entry : contents.unmatched()) {
      String place = entry.file().source().name() + ":" + entry.span().line();
      workspace
          .progress()
          .warn(place + ": skipped " + entry.name() + ", which the program does not declare");
    }
    List<String> kinds = workspace.settings().kinds();
    // An analysis judges only its own annotations. With no kind left out, all others are kept too.
    List<Claim> chosen =
        contents.claims().stream()
            .filter(claim -> workspace.isInScope(claim.member()))
            .filter(
                claim ->
                    kinds.containsAll(Inference.kinds())
                        || inference.judge(claim, kinds).isPresent())
            .toList();
    List<Claim> own = chosen.stream().filter(claim -> inference.isInput(claim.member())).toList();
    Stream<Claim> repeated =
        inference.overriding().forUnnamedOverriders(own).stream()
            .filter(claim -> workspace.isInScope(claim.member()));
    return of(workspace, Stream.concat(chosen.stream(), repeated).toList(), Map.of());
  }

  private static ClaimsToApply of(
      Workspace workspace, Collection<Claim> all, Map<Claim, List<Claim>> needs) {
    Inference inference = workspace.inference();
    List<Claim> own = all.stream().filter(claim -> inference.isInput(claim.member())).toList();
    Set<Member> declared = new HashSet<>(inference.members());
    Set<Member> wrappers =
        own.stream()
            .filter(claim -> isOnConstructor(claim, KnownAnnotation.MUST_CALL_ALIAS))
            .map(Claim::member)
            .collect(Collectors.toSet());
    List<Claim> claims =
        own.stream()
            .filter(claim -> declared.contains(claim.member()))
            // A stub needs @MustCall beside @MustCallAlias, but in source the two conflict.
            .filter(
                claim ->
                    !(wrappers.contains(claim.member())
                        && isOnConstructor(claim, KnownAnnotation.MUST_CALL)))
            .toList();
    return new ClaimsToApply(
        inference.overriding().withoutInherited(claims), needs, all.size() - own.size());
  }

  private static boolean isOnConstructor(Claim claim, KnownAnnotation annotation) {
    return claim.member().isConstructor() && annotation.matches(claim.annotation());
  }

  /** The placed claims that need a skipped one, directly or not. */
  List<UnplacedClaim> dependentsOf(List<UnplacedClaim> skipped, List<Claim> placed) {
    return Prerequisites.unmet(placed, needs, skipped.stream().map(UnplacedClaim::claim).toList())
        .entrySet()
        .stream()
        .map(unmet -> new UnplacedClaim(unmet.getKey(), "it needs " + unmet.getValue()))
        .toList();
  }
}
