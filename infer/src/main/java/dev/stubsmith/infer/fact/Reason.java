package dev.stubsmith.infer.fact;

import java.util.List;

/**
 * Why something holds, or fails to.
 *
 * @param summary one line, such as {@code writes count at Cart.java:41}
 * @param chains the evidence; each runs from the member, through calls, to the deciding instruction
 * @param contracts the trusted contracts relied on, sorted, each named by its member
 */
public record Reason(String summary, List<List<EvidenceStep>> chains, List<String> contracts) {
  public static Reason of(String summary) {
    return new Reason(summary, List.of(), List.of());
  }

  public static Reason of(String summary, List<EvidenceStep> chain) {
    return new Reason(summary, List.of(chain), List.of());
  }
}
