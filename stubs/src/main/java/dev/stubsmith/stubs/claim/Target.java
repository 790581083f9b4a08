package dev.stubsmith.stubs.claim;

import java.util.Locale;

/**
 * Where on a member an annotation stands.
 *
 * @param parameter counted from 1, as in the source; 0 unless the kind is {@code PARAMETER}
 * @param typePath the way to a part of the type, in the notation of JVMS 4.7.20.2 ({@code [} an
 *     array's component, {@code 0;} a type argument, {@code *} a wildcard's bound). It is empty for
 *     a declaration annotation and for the type as a whole, also where that is an inner class.
 */
public record Target(TargetKind kind, int parameter, String typePath)
    implements Comparable<Target> {
  public static final Target CLASS = new Target(TargetKind.CLASS, 0, "");
  public static final Target FIELD = new Target(TargetKind.FIELD, 0, "");
  public static final Target METHOD = new Target(TargetKind.METHOD, 0, "");
  public static final Target RETURN = new Target(TargetKind.RETURN, 0, "");
  public static final Target RECEIVER = new Target(TargetKind.RECEIVER, 0, "");

  /**
   * A declaration annotation on a method is at {@code METHOD}, a type annotation at {@code RETURN}.
   */
  public enum TargetKind {
    CLASS,
    FIELD,
    METHOD,
    RETURN,
    RECEIVER,
    PARAMETER
  }

  public static Target parameter(int number) {
    return new Target(TargetKind.PARAMETER, number, "");
  }

  @Override
  public int compareTo(Target other) {
    int order = kind.compareTo(other.kind);
    order = order != 0 ? order : Integer.compare(parameter, other.parameter);
    return order != 0 ? order : typePath.compareTo(other.typePath);
  }

  /** The name in JSON and reports, such as {@code return} or {@code parameter 2}. */
  public String label() {
    return kind == TargetKind.PARAMETER
        ? "parameter " + parameter
        : kind.name().toLowerCase(Locale.ROOT);
  }
}
