package dev.stubsmith.audit.differential;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A generator of small programs for one checker. The one named {@code foo} is the class {@code
 * foo.FooGenerator} below this package, with a public constructor that takes nothing.
 */
public interface SourceGenerator {
  /** A program that depends on nothing but the numbers drawn. */
  GeneratedSource generate(RandomGenerator random);

  /** The checker under test, with what counts as a failure for it. */
  Oracle oracle();

  /** Further options for {@code infer}, such as {@code --for nullness}. */
  default List<String> inferOptions() {
    return List.of();
  }
}
