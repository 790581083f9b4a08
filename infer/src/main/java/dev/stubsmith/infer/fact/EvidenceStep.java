package dev.stubsmith.infer.fact;

import dev.stubsmith.stubs.claim.Member;

/**
 * One link in a chain of evidence.
 *
 * @param file the source path below its root, such as {@code shop/Cart.java}
 * @param line 0 where it is not known
 * @param action what happens there, such as {@code writes count} or {@code calls
 *     shop.Cart#add(int)}
 */
public record EvidenceStep(Member member, String file, int line, String action) {
  /** The file's name and the line: {@code Cart.java:41}. */
  public String position() {
    return file.substring(file.lastIndexOf('/') + 1) + (line > 0 ? ":" + line : "");
  }

  @Override
  public String toString() {
    return action + " at " + position();
  }
}
