package dev.stubsmith.core.drift;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Gathers the promises of the stubs and of the inputs. */
final class Promises {
  private Promises() {}

  /** Those in scope, by member. */
  static SortedMap<Member, List<Promise>> of(
      Workspace workspace, StubContents stubs, Ledger ledger) {
    List<Promise> all = new ArrayList<>();
    for (StubContents.Entry entry : stubs.entries()) {
      for (StubContents.Stated stated : entry.stated()) {
        Claim claim = stated.claim();
        Placed placed = new Placed(claim.target(), claim.annotation());
        Mark mark = Mark.of(entry.member().className(), entry.declaration(), placed);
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
