package dev.stubsmith.core.report;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;

/** The annotation or stub declaration that a {@link Finding} is about. */
public sealed interface FindingSubject {
  /** The subject's part of a finding's {@linkplain Finding#id id}. */
  String id();

  /** An annotation on a member that exists. */
  record Annotated(Claim claim) implements FindingSubject {
    @Override
    public String id() {
      Target target = claim.target();
      String place =
          switch (target.kind()) {
            case CLASS, FIELD, METHOD -> "";
            case RETURN, RECEIVER, PARAMETER -> " " + target.label();
          };
      return claim.member() + place + " @" + claim.annotation().simpleName();
    }

    @Override
    public String toString() {
      return claim.toString();
    }
  }

  /**
   * A declaration in a stub that matches nothing.
   *
   * @param signature such as {@code add(String, int)}; empty for the class itself
   */
  record Missing(String className, String signature) implements FindingSubject {
    @Override
    public String id() {
      return signature.isEmpty() ? className : className + "#" + signature;
    }

    @Override
    public String toString() {
      return id();
    }
  }
}
