package dev.stubsmith.audit.contracts;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Checks every effect contract on the methods of some JDKs, overriders included, and fails on a
 * discrepancy that is not in the list of reviewed ones.
 */
public final class ContractCheckMain {
  private ContractCheckMain() {}

  /** Takes the list, then the home and the {@code src.zip} of each JDK. */
  public static void main(String[] arguments) throws IOException {
    ReviewedDiscrepancies reviewed =
        new ReviewedDiscrepancies(Files.readAllLines(Path.of(arguments[0])));
    SortedSet<String> found = new TreeSet<>();
    for (int i = 1; i < arguments.length; i += 2) {
      check(Path.of(arguments[i]), Path.of(arguments[i + 1]), found);
    }
    List<String> unreviewed = found.stream().filter(each -> !reviewed.excuses(each)).toList();
    reviewed.unusedBy(found).forEach(line -> System.out.println("unused: " + line));
    unreviewed.forEach(line -> System.out.println("NEW: " + line));
    System.out.println(found.size() + " discrepancies, " + unreviewed.size() + " of them new");
    System.exit(unreviewed.isEmpty() ? 0 : 1);
  }

  private static void check(Path home, Path sources, Set<String> found) throws IOException {
    try (JdkImage jdk = JdkImage.at(home);
        JdkDocs docs = new JdkDocs(sources, jdk);
        Workers workers = new Workers(1)) {
      Program program = new Program(List.of(), jdk.moduleNames(), List.of(), jdk, workers);
      BodySummaries summaries =
          new BodySummaries(new AnalysisContext(program, AnalysisOptions.DEFAULT, workers));
      ContractCheck check = new ContractCheck(summaries, docs::of);
      List<JdkContract> contracts =
          program.inputMethods().stream()
              .filter(method -> !method.isSynthetic())
              .flatMap(method -> summaries.contractOf(method).stream())
              .filter(contract -> isInScope(contract, jdk))
              .toList();
      for (JdkContract contract : contracts) {
        for (String discrepancy : check.discrepancies(contract)) {
          found.add(
              discrepancy + ReviewedDiscrepancies.IN + BodySummaries.nameOf(contract.method()));
        }
      }
      System.out.println(
          "JDK " + jdk.version() + ": " + contracts.size() + " methods with a contract");
    }
  }

  /** A contract is checked where it is written, and on overriders in exported packages. */
  private static boolean isInScope(JdkContract contract, JdkImage jdk) {
    String packageName = contract.method().owner().packageName().replace('.', '/');
    return jdk.exports(packageName)
        || (contract.contract().source().equals(contract.method())
            && "java.base".equals(jdk.moduleOf(packageName)));
  }
}
