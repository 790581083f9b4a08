package dev.stubsmith.audit.differential.leaks;

import java.util.List;
import java.util.stream.Stream;

/** The programs of {@link LeaksGenerator}, inferred with proposals. */
public final class ProposingGenerator extends LeaksGenerator {
  @Override
  public List<String> inferOptions() {
    return Stream.concat(super.inferOptions().stream(), Stream.of("--for", "resourceleak"))
        .toList();
  }
}
