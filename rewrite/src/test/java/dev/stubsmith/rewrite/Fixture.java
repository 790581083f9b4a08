package dev.stubsmith.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Source files whose expected insertions are marked «like this». */
final class Fixture {
  static final Annotation FREE = Annotation.of("org.checkerframework.dataflow.qual.SideEffectFree");
  static final Annotation THROWS = Annotation.of("dev.stubsmith.qual.ThrowsException");
  static final Annotation NULLABLE =
      Annotation.of("org.checkerframework.checker.nullness.qual.Nullable");
  static final Annotation OWNING =
      Annotation.of("org.checkerframework.checker.mustcall.qual.Owning");
  static final Annotation NON_NEGATIVE =
      Annotation.of("org.checkerframework.checker.index.qual.NonNegative");

  private final List<String> marked;
  private final List<Claim> claims = new ArrayList<>();

  Fixture(String... marked) {
    this.marked = List.of(marked);
  }

  static Annotation writes(String... fields) {
    return Annotation.of("dev.stubsmith.qual.WritesFields", List.of(fields));
  }

  /** Claims something of a member given as {@code a.B}, {@code a.B#field} or {@code a.B#m()V}. */
  Fixture claim(String member, Target target, Annotation annotation) {
    String[] parts = (member + "##").split("#|(?=\\()", -1);
    claims.add(new Claim(new Member(parts[0], parts[1], parts[2]), target, annotation));
    return this;
  }

  /**
   * Checks the insertions, and that a second run adds none; returns "member: reason" for each skip.
   */
  List<String> check() {
    SourceSet before = sources(text -> text.replaceAll("«[^»]*»", ""));
    SourceSet expected = sources(text -> text.replaceAll("[«»]", ""));
    RewriteResult rewrite = rewrite(before);
    assertThat(rewrite.appliedTo(before).files().stream().map(SourceFile::text))
        .as("skipped: %s", rewrite.skipped())
        .containsExactlyElementsOf(expected.files().stream().map(SourceFile::text).toList());
    assertThat(rewrite(expected)).isEqualTo(new RewriteResult(List.of(), rewrite.skipped()));
    return rewrite.skipped().stream()
        .map(each -> each.claim().member() + ": " + each.reason())
        .toList();
  }

  private RewriteResult rewrite(SourceSet sources) {
    try (Scratch scratch = new Scratch()) {
      return new Rewriter(sources, SourceOptions.DEFAULT, scratch, Progress.SILENT).rewrite(claims);
    }
  }

  private SourceSet sources(UnaryOperator<String> unmark) {
    return new SourceSet(
        SourceSet.ofTexts(marked.stream().map(unmark).toArray(String[]::new)).files().stream()
            .map(
                f ->
                    new SourceFile(
                        Path.of(f.name()), f.name(), f.name(), f.charset(), false, f.text()))
            .toList());
  }
}
