package dev.stubsmith.rewrite;

/** Why a claim has no place in the source. */
final class Unplaceable extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;

  Unplaceable(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  static Unplaceable noSource() {
    return new Unplaceable("it is implicit or generated, so it has no source");
  }

  String reason() {
    return reason;
  }
}
