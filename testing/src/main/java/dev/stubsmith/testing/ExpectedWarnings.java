package dev.stubsmith.testing;

import dev.stubsmith.sources.SourceSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The warnings that fixtures expect, in comments {@code [MODE] VERB [KEY...]} at the ends of lines.
 *
 * <ul>
 *   <li>{@code warns}: there is a warning after Stubsmith. No unmarked line may have one.
 *   <li>{@code removed}: the stock checker warns before Stubsmith, and that warning goes.
 *   <li>{@code fails}: the line can fail when run, so it warns before, and after in every mode.
 * </ul>
 *
 * <p>Keys, if given, list the warnings one by one. A semicolon separates marks, and a colon starts
 * a remark: {@code // removed; stock warns argument: no stock form}. In a run, a line's marks with
 * the most of that run's words count.
 */
public final class ExpectedWarnings {
  private static final Pattern START = Pattern.compile("(\\w+ ){0,3}(warns|removed|fails)\\b");
  private static final Pattern MARK =
      Pattern.compile("((?:\\w+ )*?)(warns|removed|fails)((?: [\\w.]+)*)");

  private record Mark(Mode mode, String verb, List<String> keys) {
    boolean isBefore() {
      return !verb.equals("warns");
    }

    boolean isAfter() {
      return !verb.equals("removed");
    }
  }

  private final Map<String, List<Mark>> byPosition = new TreeMap<>();

  ExpectedWarnings(SourceSet sources) {
    sources.files().stream()
        .flatMap(file -> Comment.allIn(file).stream())
        .filter(comment -> comment.followsCode() && START.matcher(comment.body()).lookingAt())
        .forEach(comment -> byPosition.put(comment.position(), parse(comment)));
  }

  private static List<Mark> parse(Comment comment) {
    List<Mark> marks = new ArrayList<>();
    for (String text : comment.body().replaceFirst(":.*", "").split(";", -1)) {
      Matcher mark = MARK.matcher(text.strip());
      if (!mark.matches()) {
        throw comment.error("expected [MODE] warns|removed|fails [KEY...]");
      }
      List<String> keys =
          Pattern.compile(" ").splitAsStream(mark.group(3)).filter(key -> !key.isEmpty()).toList();
      marks.add(new Mark(Mode.of(mark.group(1)), mark.group(2), keys));
    }
    if (marks.stream().anyMatch(mark -> mark.verb().equals("fails"))
        && marks.stream().anyMatch(mark -> !mark.mode().equals(Mode.DEFAULT))) {
      throw comment.error("a line that fails does so in every mode");
    }
    return marks;
  }

  /** The modes that the comments name. */
  public List<Mode> modes() {
    return byPosition.values().stream().flatMap(List::stream).map(Mark::mode).distinct().toList();
  }

  /** Whether any comment is about the stock checker's run before Stubsmith. */
  public boolean needsRunBefore() {
    return byPosition.values().stream().flatMap(List::stream).anyMatch(Mark::isBefore);
  }

  /** The lines marked {@code removed} or {@code fails} that lack their warning before Stubsmith. */
  public List<String> mismatchesBefore(List<ReportedWarning> warnings) {
    List<String> mismatches = new ArrayList<>();
    byPosition.forEach(
        (position, marks) -> {
          List<String> found = at(position, warnings).stream().map(ReportedWarning::key).toList();
          for (Mark mark : marks) {
            if (mark.isBefore() && (found.isEmpty() || !found.containsAll(mark.keys()))) {
              mismatches.add(mismatch(position, describe(mark.keys()), warnings));
            }
          }
        });
    return mismatches;
  }

  /** The lines whose warnings after Stubsmith are not the expected ones. */
  public List<String> mismatchesAfter(Mode mode, List<ReportedWarning> warnings) {
    Set<String> positions = new TreeSet<>(byPosition.keySet());
    warnings.forEach(warning -> positions.add(position(warning)));
    List<String> mismatches = new ArrayList<>();
    for (String position : positions) {
      List<Mark> marks = marksIn(mode, position).stream().filter(Mark::isAfter).toList();
      List<String> keys = marks.stream().flatMap(mark -> mark.keys().stream()).sorted().toList();
      List<String> found =
          at(position, warnings).stream().map(ReportedWarning::key).sorted().toList();
      boolean anyKey = !marks.isEmpty() && keys.isEmpty();
      if (anyKey ? found.isEmpty() : !found.equals(keys)) {
        mismatches.add(
            mismatch(position, marks.isEmpty() ? "no warning" : describe(keys), warnings));
      }
    }
    return mismatches;
  }

  private List<Mark> marksIn(Mode mode, String position) {
    List<Mark> fitting =
        byPosition.getOrDefault(position, List.of()).stream()
            .filter(mark -> mode.words().containsAll(mark.mode().words()))
            .toList();
    int most =
        fitting.stream()
            .map(mark -> mark.mode().words().size())
            .max(Comparator.naturalOrder())
            .orElse(0);
    return fitting.stream().filter(mark -> mark.mode().words().size() == most).toList();
  }

  private static String describe(List<String> keys) {
    return keys.isEmpty() ? "a warning" : keys.toString();
  }

  private static String mismatch(String position, String expected, List<ReportedWarning> warnings) {
    return position
        + ": expected "
        + expected
        + ", found "
        + at(position, warnings).stream()
            .map(warning -> warning.key() + ": " + warning.message())
            .toList();
  }

  private static List<ReportedWarning> at(String position, List<ReportedWarning> warnings) {
    return warnings.stream().filter(warning -> position(warning).equals(position)).toList();
  }

  private static String position(ReportedWarning warning) {
    return warning.file() + ":" + warning.line();
  }
}
