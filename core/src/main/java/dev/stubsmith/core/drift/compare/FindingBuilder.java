package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.report.Finding;
import dev.stubsmith.core.report.FindingKind;
import dev.stubsmith.core.report.FindingSubject;
import dev.stubsmith.core.report.TraceStep;
import dev.stubsmith.infer.MemberCatalog;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * Converts a {@link Difference} to a report's {@link Finding}, with its message, location and
 * trace.
 */
public final class FindingBuilder {
  private static final Pattern JDK_CLASS = Pattern.compile("(javax?|jdk|sun|com\\.sun)\\..*");

  private final MemberCatalog catalog;
  private final LocationResolver locations;
  private final OptionalInt recordedJava;

  public FindingBuilder(MemberCatalog catalog, LocationResolver locations, Ledger ledger) {
    this.catalog = catalog;
    this.locations = locations;
    recordedJava = ledger.run().java();
  }

  public Finding describe(Difference difference) {
    if (difference instanceof Difference.Failed failed) {
      return describe(failed);
    }
    return difference instanceof Difference.Gone gone
        ? describe(gone.entry())
        : describe((Difference.Better) difference);
  }

  private Finding describe(Difference.Failed failed) {
    Claim claim = failed.promise().claim();
    Reason reason = failed.verdict().reason();
    String prefix =
        failed.isProposal()
            ? "the evidence for this proposal is gone: "
            : failed.isBroken() && failed.verdict().outcome() != Verdict.VerdictKind.BROKEN
                ? "it can no longer be proved: "
                : "";
    List<String> notes = new ArrayList<>();
    failed.instead().forEach(fact -> notes.add("now: " + fact.claim().annotation()));
    boolean throughJdk =
        catalog.isInJdk(claim.member())
            || reason.chains().stream()
                .flatMap(List::stream)
                .map(EvidenceStep::member)
                .anyMatch(catalog::isInJdk);
    if (throughJdk) {
      blameJdk(catalog.isInJdk(claim.member())).ifPresent(notes::add);
    }
    return new Finding(
        failed.isProposal()
            ? FindingKind.STALE
            : failed.isBroken() ? FindingKind.BROKEN : FindingKind.UNPROVED,
        new FindingSubject.Annotated(claim),
        locations.of(failed.promise()),
        prefix + reason.summary(),
        chains(reason),
        notes,
        Optional.empty());
  }

  private Finding describe(StubContents.Unmatched entry) {
    String className = entry.owner().binaryName();
    String why;
    if (entry.declaration() instanceof ClassStub) {
      why = "the class is neither among the inputs nor on the class path";
    } else {
      why = entry.inherited() ? "the class only inherits it" : "the class has no such member";
    }
    boolean inJdk =
        entry.declaration() instanceof ClassStub
            ? JDK_CLASS.matcher(className).matches()
            : catalog.isInJdk(Member.ofClass(className));
    return new Finding(
        FindingKind.STALE,
        new FindingSubject.Missing(
            className, entry.name().substring(className.length()).replace("#", "")),
        locations.of(entry.file(), entry.span()),
        why,
        List.of(),
        inJdk ? blameJdk(true).stream().toList() : List.of(),
        Optional.empty());
  }

  private Finding describe(Difference.Better better) {
    Claim claim = better.fact().claim();
    List<String> notes = new ArrayList<>();
    for (Promise old : better.outdone()) {
      notes.add("in place of " + old.claim().annotation() + " at " + locations.of(old));
    }
    if (catalog.isInJdk(claim.member()) && isOnAnotherJdk()) {
      blameJdk(true).ifPresent(notes::add);
    }
    return new Finding(
        FindingKind.IMPROVABLE,
        new FindingSubject.Annotated(claim),
        locations.of(claim.member()),
        better.fact().reason().summary(),
        chains(better.fact().reason()),
        notes,
        Optional.empty());
  }

  /** Says which two JDKs differ; or, if the earlier one is not known, which one this is. */
  private Optional<String> blameJdk(boolean itsOwnMember) {
    if (isOnAnotherJdk()) {
      return Optional.of(
          (itsOwnMember ? "the JDK is the cause: " : "the JDK may be the cause: ") + bothJdks());
    }
    return recordedJava.isPresent()
        ? Optional.empty()
        : Optional.of("this depends on the JDK, which is Java " + catalog.javaVersion());
  }

  public boolean isOnAnotherJdk() {
    return recordedJava.isPresent() && recordedJava.getAsInt() != catalog.javaVersion();
  }

  public String bothJdks() {
    return "the stubs were inferred on Java "
        + recordedJava.orElseThrow()
        + ", and this is Java "
        + catalog.javaVersion();
  }

  private List<List<TraceStep>> chains(Reason reason) {
    return reason.chains().stream()
        .filter(chain -> !chain.isEmpty())
        .map(chain -> chain.stream().map(this::traceStep).toList())
        .toList();
  }

  private TraceStep traceStep(EvidenceStep step) {
    return new TraceStep(step.member().toString(), step.action(), locations.of(step));
  }
}
