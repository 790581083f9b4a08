package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.List;

/**
 * The access path that an operand resolves to: a root, and a chain of fields from it.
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
