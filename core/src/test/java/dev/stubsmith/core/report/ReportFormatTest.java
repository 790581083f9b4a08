package dev.stubsmith.core.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONObject;
import org.json.JSONTokener;
import org.junit.jupiter.api.Test;

class ReportFormatTest {
  private static final Member ADD = new Member("shop.Cart", "add", "(Ljava/lang/String;I)V");
  private static final Claim PROMISE =
      new Claim(ADD, Target.METHOD, Annotation.of("q.WritesFields", List.of("count", "int[]")));
  private static final SourceLocation STUB = new SourceLocation("stubs/shop/Cart.astub", 7, true);

  private static final Finding BROKEN =
      new Finding(
          FindingKind.BROKEN,
          new FindingSubject.Annotated(PROMISE),
          STUB,
          "writes 100% of hits\n::error::forged",
          List.of(
              List.of(
                  new TraceStep(
                      "shop.Cart#add",
                      "calls log",
                      new SourceLocation("a,b: é/Cart.java", 41, true)),
                  new TraceStep(
                      "lib.Log#log", "writes hits", new SourceLocation("lib/Log.java", 0, false)))),
          List.of("see [this](that)"),
          Optional.empty());
  private static final Finding STALE =
      plain(
          FindingKind.STALE,
          new FindingSubject.Missing("shop.Cart", "drop(int)"),
          "/abs/Old.astub");
  private static final Finding UNPROVED =
      plain(FindingKind.UNPROVED, new FindingSubject.Annotated(PROMISE), "C:/work/Cart.java");
  private static final Finding IMPROVABLE =
      plain(FindingKind.IMPROVABLE, new FindingSubject.Annotated(PROMISE), "Cart.java");

  private static Finding plain(FindingKind kind, FindingSubject subject, String file) {
    SourceLocation location = new SourceLocation(file, 3, true);
    return new Finding(kind, subject, location, "because", List.of(), List.of(), Optional.empty());
  }

  private static DriftReport report(FailOn failOn, Finding... findings) {
    return new DriftReport(
        List.of(findings), 5, 0, failOn, List.of("stubsmith check src --update"));
  }

  @Test
  void onlyBrokenAndStaleFailByDefault() {
    assertThat(report(FailOn.BROKEN, BROKEN).failed()).isTrue();
    assertThat(report(FailOn.BROKEN, STALE).failed()).isTrue();
    assertThat(report(FailOn.BROKEN, UNPROVED, IMPROVABLE).failed()).isFalse();
    assertThat(report(FailOn.ANY, IMPROVABLE).failed()).isTrue();
    assertThat(report(FailOn.ANY, BROKEN.waived("known")).failed()).isFalse();
  }

  @Test
  void textShowsThePromiseAndTheChainAndEndsWithTheCommand() {
    assertThat(ReportFormat.TEXT.render(report(FailOn.BROKEN, BROKEN, STALE.waived("soon back"))))
        .isEqualTo(
            """
            stubs/shop/Cart.astub:7: broken: @WritesFields({"count", "int[]"}) on \
            shop.Cart#add(String, int): writes 100% of hits\\u000a::error::forged
                a,b: é/Cart.java:41: shop.Cart#add calls log
                  lib/Log.java: lib.Log#log writes hits
                see [this](that)
                id: broken shop.Cart#add(String, int) @WritesFields

            Drift found: 5 promises hold, 1 broken, 1 waived.
            stubsmith check src --update
            """);
  }

  @Test
  void textCutsShortOnlyTheHintsThatDoNotFail() {
    Finding[] many = Collections.nCopies(25, IMPROVABLE).toArray(Finding[]::new);
    assertThat(ReportFormat.TEXT.render(report(FailOn.BROKEN, many)))
        .contains("15 more are improvable");
    assertThat(ReportFormat.TEXT.render(report(FailOn.ANY, many)).lines())
        .filteredOn(line -> line.contains(": improvable: "))
        .hasSize(25);
  }

  @Test
  void githubCommandsPointAtTheBreakAndCannotBeForged() {
    List<String> lines =
        ReportFormat.GITHUB
            .render(report(FailOn.BROKEN, BROKEN, UNPROVED, IMPROVABLE))
            .lines()
            .toList();

    assertThat(lines).hasSize(5);
    assertThat(lines.get(0))
        .startsWith(
            "::error file=a%2Cb%3A é/Cart.java,line=41,"
                + "title=broken shop.Cart#add(String%2C int) @WritesFields::")
        .contains("100%25 of hits%0A::error::forged%0ASee stubs/shop/Cart.astub:7");
    assertThat(lines.get(1)).startsWith("::warning file=C%3A/work/Cart.java,line=3,");
    assertThat(lines.get(2)).startsWith("::notice ");
  }

  @Test
  void jsonKeepsEveryFindingAndItsText() {
    JSONObject json =
        new JSONObject(
            ReportFormat.JSON.render(report(FailOn.BROKEN, BROKEN, STALE.waived("a \"b\""))));

    assertThat(json.query("/failed")).isEqualTo(true);
    assertThat(json.query("/counts/stale")).isEqualTo(0);
    assertThat(json.query("/findings/0/member")).isEqualTo("add(Ljava/lang/String;I)V");
    assertThat(json.query("/findings/0/why")).isEqualTo(BROKEN.why());
    assertThat(json.query("/findings/0/chains/0/0/line")).isEqualTo(41);
    assertThat(json.query("/findings/1/waived")).isEqualTo("a \"b\"");
  }

  @Test
  void sarifFollowsItsSchema() throws IOException {
    Schema schema;
    try (InputStream in = getClass().getResourceAsStream("/schema/sarif-schema-2.1.0.json")) {
      schema = SchemaLoader.load(new JSONObject(new JSONTokener(in)));
    }
    DriftReport all = report(FailOn.BROKEN, BROKEN, STALE.waived("soon"), UNPROVED, IMPROVABLE);
    JSONObject sarif = new JSONObject(ReportFormat.SARIF.render(all));

    schema.validate(sarif);
    schema.validate(new JSONObject(ReportFormat.SARIF.render(report(FailOn.ANY))));

    String uri = "/runs/0/results/%d/locations/0/physicalLocation/artifactLocation/uri";
    assertThat(Stream.of(0, 1, 2).map(i -> sarif.query(uri.formatted(i))))
        .containsExactly(
            "a%2Cb%3A%20%C3%A9/Cart.java", "file:///abs/Old.astub", "file:///C:/work/Cart.java");
    assertThat((String) sarif.query("/runs/0/results/0/message/text"))
        .contains("({{\"count\", \"int[]\"}})", "[this\\](that)");
    assertThat(sarif.query("/runs/0/results/1/suppressions/0/justification")).isEqualTo("soon");
    assertThat(sarif.query("/runs/0/results/0/level")).isEqualTo("error");
    assertThat(sarif.query("/runs/0/results/1/level")).isEqualTo("note");

    ((JSONObject) sarif.query("/runs/0/results/0")).put("level", "fatal");
    assertThatThrownBy(() -> schema.validate(sarif)).isInstanceOf(ValidationException.class);
  }
}
