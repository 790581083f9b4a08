package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.List;

/**
 * What an operand means: a chain of fields from a root.
 *
 * @param root a parameter's number, {@link #THIS}, or {@link #STATIC} if the first field is static
 */
public record FieldPath(int root, List<FieldInfo> fields) {
  public static final int THIS = 0;
  public static final int STATIC = -1;

  public boolean isFinal() {
    return fields.stream().allMatch(FieldInfo::isFinal);
  }
}
