package dev.stubsmith.rewrite.parse;

/** Thrown when a claim cannot be written into the source; the reason is shown to the user. */
public final class UnplaceableException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;

  public UnplaceableException(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  public static UnplaceableException noSource() {
    return new UnplaceableException("it is implicit or generated, so it has no source");
  }

  public String reason() {
    return reason;
  }
}
