package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Gathers the promises of the stubs and of the inputs. */
final class PromiseCollector {
  private PromiseCollector() {}

  /** Those in scope, by member. */
  static SortedMap<Member, List<Promise>> of(
      Workspace workspace, StubContents stubs, Ledger ledger) {
    List<Promise> all = new ArrayList<>();
    for (StubContents.StubItem entry : stubs.entries()) {
      for (StubContents.StatedClaim stated : entry.stated()) {
        Claim claim = stated.claim();
        PlacedAnnotation placed = new PlacedAnnotation(claim.target(), claim.annotation());
        AnnotationKey mark =
            AnnotationKey.of(entry.member().className(), entry.declaration(), placed);
        if (!stated.restated()) {
          all.add(new Promise(claim, ledger.authorOf(mark), Optional.of(stated)));
        }
      }
    }
    Inference inference = workspace.inference();
    for (Member member : inference.members()) {
      for (Claim claim : inference.catalog().annotationsInClassFile(member)) {
        all.add(new Promise(claim, ledger.authorOf(claim), Optional.empty()));
      }
    }
    SortedMap<Member, List<Promise>> byMember = new TreeMap<>();
    for (Promise promise : all) {
      if (workspace.isInScope(promise.claim().member())) {
        byMember.computeIfAbsent(promise.claim().member(), m -> new ArrayList<>()).add(promise);
      }
    }
    return byMember;
  }
}
