package dev.stubsmith.audit.differential.leaks;

import java.util.random.RandomGenerator;

/**
 * The random choices of one program. Faults are rare, since a warning about one would cover for
 * another.
 */
final class Choices {
  private final RandomGenerator random;
  private int faults;

  Choices(RandomGenerator random) {
    this.random = random;
  }

  String any(String... options) {
    return options[random.nextInt(options.length)];
  }

  boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  /** The correct text, or else one of the faulty ones. */
  String or(String correct, String... faulty) {
    if (oneIn(faults == 0 ? 3 : 20)) {
      faults++;
      return any(faulty);
    }
    return correct;
  }
}
