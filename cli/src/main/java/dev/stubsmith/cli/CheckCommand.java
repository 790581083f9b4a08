package dev.stubsmith.cli;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.ShellWords;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.core.drift.CheckJob;
import dev.stubsmith.core.drift.CheckRequest;
import dev.stubsmith.core.report.DriftReport;
import dev.stubsmith.core.report.FailOn;
import dev.stubsmith.core.report.ReportFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Find annotations, in stubs and sources, that the code no longer keeps.",
    footer = {
      "%nExits with 1 if there is drift. Examples:",
      "  stubsmith check src/main/java --stubs stubs",
      "  stubsmith check . --format sarif > drift.sarif",
      "  stubsmith check . --update",
      "  stubsmith check jdk:java.base --stubs jdk17-stubs.jar --java-home /opt/jdk-25"
    })
final class CheckCommand implements Callable<Integer> {
  private static final Set<String> REPORT_OPTIONS = Set.of("--format", "--fail-on", "--report");

  private final Console console;

  @Spec CommandSpec spec;
  @Mixin ProgramOptions program;

  @Option(
      names = "--stubs",
      paramLabel = "DIR",
      description = "The committed stubs: a folder, file or jar (default: stubsmith-out).")
  @Nullable Path stubs;

  @Option(
      names = "--fail-on",
      paramLabel = "promises|broken|any",
      description =
          "Fail on broken promises alone, on stale findings too (broken, the default), or on all.")
  FailOn failOn = FailOn.BROKEN;

  @Option(names = "--format", paramLabel = "text|json|sarif|github", description = "Default: text.")
  ReportFormat format = ReportFormat.TEXT;

  @Option(
      names = "--update",
      description = "Rewrite the affected entries of the stubs, keeping what people added.")
  boolean update;

  @Option(
      names = "--waivers",
      paramLabel = "FILE",
      description = "Findings to let stand (default: waivers.txt among the stubs).")
  @Nullable Path waivers;

  @Option(
      names = "--java-home",
      paramLabel = "DIR",
      description = "The JDK whose classes are read (default: the running one).")
  @Nullable Path javaHome;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the report here in its --format, and print the text.")
  @Nullable Path reportFile;

  /** Given by the Gradle plugin, whose users update through Gradle. */
  @Option(names = "--from-gradle", hidden = true)
  boolean fromGradle;

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    console.setQuiet(program.inference.quiet);
    Baseline baseline =
        stubs == null ? Baseline.ifAny(Path.of("stubsmith-out")) : Baseline.at(stubs);
    CheckRequest request =
        new CheckRequest(
            failOn, Optional.ofNullable(waivers), update, Path.of(""), this::updateCommand);
    Settings settings = baseline.adapt(program.settings(baseline.options()));
    try (Workspace workspace = new Workspace(settings.withJavaHome(javaHome), console)) {
      DriftReport report = CheckJob.run(workspace, baseline, request);
      if (reportFile != null) {
        AtomicFiles.write(reportFile, format.render(report));
      }
      console.result((reportFile == null ? format : ReportFormat.TEXT).render(report));
      return report.failed() ? ExitCode.FINDINGS : ExitCode.DONE;
    }
  }

  /** The command as it was typed, but for the options about the report. */
  private String updateCommand(FailOn threshold) {
    if (fromGradle) {
      return "gradle stubsmithCheck"
          + (stubs == null ? "" : " " + ShellWords.quote("-Pstubsmith.stubs=" + stubs))
          + (threshold == FailOn.BROKEN ? "" : " -Pstubsmith.failOn=" + threshold.label())
          + " -Pstubsmith.update";
    }
    List<String> typed = spec.root().commandLine().getParseResult().originalArgs();
    List<String> words = new ArrayList<>();
    for (Iterator<String> rest = typed.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (REPORT_OPTIONS.contains(word) && rest.hasNext()) {
        rest.next();
      } else if (!REPORT_OPTIONS.contains(word.replaceFirst("=.*", ""))) {
        words.add(ShellWords.quote(word));
      }
    }
    int endOfOptions = words.contains("--") ? words.indexOf("--") : words.size();
    words.add(
        endOfOptions,
        threshold == FailOn.BROKEN ? "--update" : "--fail-on " + threshold.label() + " --update");
    return "stubsmith " + String.join(" ", words);
  }
}
