package dev.stubsmith.stubs.claim;

/** An annotation at a place. It may be inferred or written by a person, and true or false. */
public record Claim(Member member, Target target, Annotation annotation)
    implements Comparable<Claim> {
  @Override
  public int compareTo(Claim other) {
    int order = member.compareTo(other.member);
    order = order != 0 ? order : target.compareTo(other.target);
    order = order != 0 ? order : annotation.type().compareTo(other.annotation.type());
    return order != 0 || annotation.equals(other.annotation)
        ? order
        : annotation.arguments().compareTo(other.annotation.arguments());
  }

  @Override
  public String toString() {
    boolean onDeclaration =
        switch (target.kind()) {
          case CLASS, FIELD, METHOD -> true;
          case RETURN, RECEIVER, PARAMETER -> false;
        };
    return annotation + " on " + (onDeclaration ? "" : target.label() + " of ") + member;
  }
}
