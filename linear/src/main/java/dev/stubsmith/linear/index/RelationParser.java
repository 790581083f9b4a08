package dev.stubsmith.linear.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A parser for the inequalities of Stubsmith's bound annotations and of {@link KnownMethod}: sums
 * joined by {@code <}, {@code <=}, {@code ==}, {@code >=} or {@code >}, as in {@code 0 <= #1 < #2}.
 */
public final class RelationParser {
  /** What a postcondition calls the value returned. */
  public static final String RESULT = "result";

  /** What an invariant calls any element of its array. */
  public static final String ELEMENT = "element";

  private static final Pattern COMPARISON = Pattern.compile("[<>]=?|==");

  private RelationParser() {}

  /**
   * The inequalities that the text states; null if it is malformed.
   *
   * @param subjects the names that stand for the subject
   */
  public static @Nullable List<Relation> parse(String text, Set<String> subjects) {
    List<String> operators = COMPARISON.matcher(text).results().map(MatchResult::group).toList();
    List<Relation> sums = new ArrayList<>();
    for (String part : COMPARISON.split(text, -1)) {
      Relation sum = part.isBlank() ? null : SumParser.parse(part);
      if (sum == null) {
        return null;
      }
      sums.add(
          Objects.requireNonNull(
              sum.rename(
                  operand ->
                      Relation.of(
                          subjects.contains(operand.path())
                              ? new Operand("", operand.length())
                              : operand))));
    }
    List<Relation> relations = new ArrayList<>();
    for (int i = 0; i < operators.size(); i++) {
      String operator = operators.get(i);
      int slack = operator.endsWith("=") ? 0 : -1;
      if (!operator.startsWith(">")) {
        relations.add(sums.get(i + 1).minus(sums.get(i)).plus(slack));
      }
      if (!operator.startsWith("<")) {
        relations.add(sums.get(i).minus(sums.get(i + 1)).plus(slack));
      }
    }
    return relations.isEmpty() ? null : relations;
  }
}
