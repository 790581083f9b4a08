package dev.stubsmith.checker.run;

import dev.stubsmith.common.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Classifies a checker run's diagnostics as warnings, stub problems, crashes or javac's own errors.
 */
final class DiagnosticSorter {
  private static final Pattern KEYED =
      Pattern.compile("\\[((?:\\[[\\w, .-]*]:)?[\\w.:-]+)] ?(.*)", Pattern.DOTALL);
  private static final Pattern ABOUT_A_STUB =
      Pattern.compile("\\.(astub|ajava)\\b|annotation file", Pattern.CASE_INSENSITIVE);
  private static final Pattern CRASHED_FILE =
      Pattern.compile("^\\s*Compilation unit: (.*)$", Pattern.MULTILINE);
  private static final Pattern CRASHED_LINE = Pattern.compile("Last visited tree at line (\\d+)");
  private static final Pattern EXCEPTION =
      Pattern.compile(
          "^\\s*(?:Exception:|Caused by:|Exception in thread \\S+) ([^;\\n]*)", Pattern.MULTILINE);

  /**
   * CF numbers its temporary variables and captures through a run, so by what it has checked
   * before.
   */
  private static final Pattern NUMBERED = Pattern.compile("(temp-var|capture|#num)[-#]?[0-9]+");

  private static final int ERRORS_SHOWN = 20;

  private final Compilation compilation;
  private final List<Warning> warnings = new ArrayList<>();
  private final SortedSet<String> stubProblems = new TreeSet<>();
  private final Map<String, CheckerCrash> crashByFile = new TreeMap<>();
  private final List<String> javacErrors = new ArrayList<>();

  DiagnosticSorter(Compilation compilation) {
    this.compilation = compilation;
  }

  void add(ForkProtocol.Message message) {
    String text = message.text();
    Matcher keyed = KEYED.matcher(text);
    if (!message.code().endsWith(".proc.messager")) {
      if (message.isError()) {
        String place =
            message.path().isEmpty() ? "" : name(message.path()) + ":" + message.line() + ": ";
        javacErrors.add(place + text);
      }
    } else if (keyed.matches() && !message.path().isEmpty()) {
      String file = name(message.path());
      warnings.add(
          new Warning(
              file,
              message.line(),
              message.offset(),
              keyed.group(1),
              NUMBERED.matcher(keyed.group(2)).replaceAll("$1")));
    } else if (message.isError()) {
      addCrash(text);
    } else if (keyed.matches() || ABOUT_A_STUB.matcher(text).find()) {
      // A keyed message with no source is about an annotation that a stub put on a library.
      stubProblems.add(text.lines().findFirst().orElse(""));
    }
  }

  /** The child died, having printed this. */
  void addDeath(String output) {
    crashByFile.put("", new CheckerCrash("", 0, cause(output), output));
  }

  private void addCrash(String text) {
    String file = find(CRASHED_FILE, text).map(this::name).orElse("");
    int line = find(CRASHED_LINE, text).map(Integer::parseInt).orElse(0);
    // Once one subchecker has crashed on a file, those that depend on it follow.
    crashByFile.putIfAbsent(file, new CheckerCrash(file, line, cause(text), text));
  }

  /** The first line, with the innermost exception. */
  private static String cause(String text) {
    String first = text.lines().findFirst().orElse("").split("; cause: ", 2)[0].strip();
    return EXCEPTION
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .reduce((outer, inner) -> inner)
        .filter(exception -> !exception.contains(first) && !exception.equals("java.lang.Throwable"))
        .map(exception -> first + " (" + exception + ")")
        .orElse(first);
  }

  private static Optional<String> find(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
  }

  private String name(String path) {
    return compilation.files().getOrDefault(Path.of(path), path);
  }

  CheckerResult result() {
    if (!javacErrors.isEmpty()) {
      List<String> shown = javacErrors.stream().limit(ERRORS_SHOWN).toList();
      throw new InputException("javac cannot run the checker:\n" + String.join("\n", shown));
    }
    return new CheckerResult(
        warnings.stream().sorted().toList(),
        List.copyOf(stubProblems),
        List.copyOf(crashByFile.values()));
  }
}
