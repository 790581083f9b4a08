package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.stubs.claim.Claim;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What an annotation speaks of, which tells which checkers it can sway. */
enum AnnotationTopic {
  EXITS("(ThrowsException|TerminatesExecution|AssertMethod)$"),
  EFFECTS("\\.dataflow\\.qual\\.|WritesFields$"),
  NULLNESS("\\.checker\\.(nullness|initialization)\\."),
  BOUNDS("\\.(checker\\.index|common\\.value)\\."),
  OWNERSHIP("\\.checker\\.(mustcall|calledmethods)\\."),
  OTHER("");

  private final Pattern typeName;

  AnnotationTopic(String typeName) {
    this.typeName = Pattern.compile(typeName);
  }

  static AnnotationTopic of(Claim claim) {
    return Stream.of(values())
        .filter(topic -> topic.typeName.matcher(claim.annotation().type()).find())
        .findFirst()
        .orElseThrow();
  }

  /** Whether such annotations only tell a checker things, and ask nothing of the code. */
  boolean isTrusted() {
    return this == EXITS || this == EFFECTS;
  }

  boolean concerns(CheckerChoice checker) {
    String subject =
        switch (this) {
          case NULLNESS -> CheckerChoice.NULLNESS.stockClass();
          case BOUNDS -> CheckerChoice.INDEX.stockClass();
          case OWNERSHIP -> CheckerChoice.RESOURCE_LEAK.stockClass();
          case EXITS, EFFECTS, OTHER -> checker.stockClass();
        };
    // Nothing is known of other checkers, which may build on these.
    return subject.equals(checker.stockClass()) || !checker.hasNativeForm();
  }
}
