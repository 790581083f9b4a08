package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;

/** A type parameter. Without bounds, its annotations apply to both its lower and upper bound. */
public record TypeParameter(String name, List<Annotation> annotations, List<StubType> bounds) {
  public TypeParameter {
    annotations = List.copyOf(annotations);
    bounds = List.copyOf(bounds);
  }
}
