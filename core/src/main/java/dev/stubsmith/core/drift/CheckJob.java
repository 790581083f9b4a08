package dev.stubsmith.core.drift;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.baseline.Waivers;
import dev.stubsmith.core.drift.compare.Difference;
import dev.stubsmith.core.drift.compare.DriftDetector;
import dev.stubsmith.core.drift.compare.FindingBuilder;
import dev.stubsmith.core.drift.compare.LocationResolver;
import dev.stubsmith.core.drift.compare.VerdictCache;
import dev.stubsmith.core.drift.update.BaselineUpdater;
import dev.stubsmith.core.report.DriftReport;
import dev.stubsmith.core.report.FailOn;
import dev.stubsmith.core.report.Finding;
import dev.stubsmith.core.report.FindingKind;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.read.StubFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@code check} command: infers again, and reports drift, that is, where the committed stubs
 * and the annotations in the inputs no longer match the code.
 */
public final class CheckJob {
  private final Workspace workspace;
  private final Baseline baseline;
  private final CheckRequest request;
  private final Waivers waivers;

  private CheckJob(Workspace workspace, Baseline baseline, CheckRequest request) {
    this.workspace = workspace;
    this.baseline = baseline;
    this.request = request;
    Path waiverFile = waiverFile();
    boolean optional = request.waivers().isEmpty() && !Files.exists(waiverFile);
    waivers = optional ? Waivers.none() : Waivers.read(waiverFile);
  }

  public static DriftReport run(Workspace workspace, Baseline baseline, CheckRequest request) {
    if (request.update() && !baseline.isEditable()) {
      throw new InputException(
          "cannot update "
              + baseline.location()
              + ": only stub files and folders are edited; `infer` writes new ones");
    }
    return new CheckJob(workspace, baseline, request).run();
  }

  private DriftReport run() {
    List<StubFile> files = baseline.parse(workspace);
    Ledger ledger = baseline.ledger(files);
    StubTranslator declarations = workspace.inference().declarations();
    StubContents stubs = declarations.match(files);
    stubs.warnings().forEach(workspace.progress()::warn);

    VerdictCache verdicts = new VerdictCache(workspace);
    workspace.progress().step("comparing");
    List<Fact> offered = baseline.offered(workspace);
    DriftDetector detector = new DriftDetector(workspace, verdicts, stubs, ledger, offered);
    if (files.stream().allMatch(file -> file.classes().isEmpty())) {
      noteMissingStubs(detector, ledger, files);
    }
    LocationResolver locations = new LocationResolver(workspace, request.base());
    FindingBuilder findingBuilder =
        new FindingBuilder(workspace.inference().catalog(), locations, ledger);
    List<String> advice = new ArrayList<>();
    if (request.update()) {
      List<Difference> unwaived =
          detector.differences().stream()
              .filter(one -> waivers.applyTo(findingBuilder.describe(one)).waiver().isEmpty())
              .toList();
      BaselineUpdater update = new BaselineUpdater(workspace, baseline, files, ledger);
      update.accept(unwaived, request.failOn());
      List<Path> changed = update.save();
      advice.add(
          changed.size() == 1
              ? "Updated " + locations.name(changed.get(0)) + "."
              : "Updated " + changed.size() + " stub files.");
      detector =
          new DriftDetector(
              workspace, verdicts, declarations.match(update.files()), update.ledger(), offered);
    }

    List<Finding> findings = findings(detector, findingBuilder);
    waivers.warnOfUnused(findings, workspace.progress());
    advice.addAll(advise(findings, detector, findingBuilder, locations));
    return new DriftReport(
        findings, detector.held(), detector.unjudged(), request.failOn(), advice);
  }

  private void noteMissingStubs(DriftDetector detector, Ledger ledger, List<StubFile> files) {
    // Inference or pruning may rightly leave nothing.
    if (baseline.ledgerFile().isPresent() && ledger.authors().isEmpty()) {
      return;
    }
    boolean exists = Files.exists(baseline.location());
    String problem =
        exists
            ? baseline.location() + " holds no .astub file"
            : "there is no " + baseline.location();

    if (!files.isEmpty()) {
      problem = files.get(0).source().name() + " declares no class";
    }
    if (detector.isEmpty()) {
      throw new InputException(
          "nothing to check: "
              + problem
              + ", and the inputs have no annotation that Stubsmith infers; run `infer` first");
    }
    workspace.progress().warn(problem + ", so only the annotations in the inputs are checked");
  }

  private List<Finding> findings(DriftDetector detector, FindingBuilder findingBuilder) {
    return detector.differences().stream()
        .filter(
            one ->
                !(one instanceof Difference.Better better
                    && (better.replacesFailed() || better.fact().isProposal())))
        .map(findingBuilder::describe)
        .map(waivers::applyTo)
        .distinct()
        .sorted(Finding.ORDER)
        .toList();
  }

  private List<String> advise(
      List<Finding> findings,
      DriftDetector detector,
      FindingBuilder findingBuilder,
      LocationResolver locations) {
    List<String> advice = new ArrayList<>();
    boolean canUpdate = baseline.isEditable() && !request.update();
    if (findings.stream().noneMatch(finding -> finding.fails(request.failOn()))) {
      if (canUpdate
          && findings.stream()
              .anyMatch(f -> f.kind() == FindingKind.IMPROVABLE && f.waiver().isEmpty())) {
        advice.add("To write the improvements: " + request.updateCommand().apply(FailOn.ANY));
      }
      return advice;
    }
    if (findingBuilder.isOnAnotherJdk()) {
      advice.add("Mind the JDK: " + findingBuilder.bothJdks() + ".");
    }
    if (detector.differences().stream()
        .anyMatch(
            one ->
                one instanceof Difference.Failed failed
                    && (failed.isBroken() || failed.isProposal())
                    && failed.promise().stub().isEmpty())) {
      advice.add("An update leaves the annotations in the source to you; change them by hand.");
    }
    advice.add(
        "To waive a finding, add its id, a colon and a reason to "
            + locations.name(waiverFile())
            + ".");
    if (canUpdate) {
      advice.add("To accept the change: " + request.updateCommand().apply(request.failOn()));
    } else if (Files.isRegularFile(baseline.location()) && !request.update()) {
      advice.add("To accept the change, build " + locations.name(baseline.location()) + " again.");
    }
    return advice;
  }

  private Path waiverFile() {
    return request.waivers().orElseGet(baseline::defaultWaivers);
  }
}
