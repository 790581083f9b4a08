package dev.stubsmith.rewrite.suppress;

import java.util.List;
import java.util.Optional;

/**
 * A declaration that can carry {@code @SuppressWarnings}. The variables of {@code int a, b;} share
 * their annotations, and so are one site.
 *
 * @param start its first token, after any Javadoc
 * @param fields the names of the fields that it declares
 * @param written the annotation that it has already
 */
public record SuppressionSite(
    int start,
    int end,
    boolean isParameter,
    List<String> fields,
    Optional<WrittenSuppression> written) {
  /**
   * A {@code @SuppressWarnings} in the source.
   *
   * @param valueStart where its value starts, with the brace if it has one
   * @param items its strings; a constant is not read, and is given as an empty text
   */
  public record WrittenSuppression(int valueStart, int valueEnd, List<SuppressionString> items) {}

  /** One string of a {@code @SuppressWarnings}, and its range with the quotes. */
  public record SuppressionString(String text, int start, int end) {}

  public boolean contains(int offset) {
    return start <= offset && offset < end;
  }
}
