package dev.stubsmith.audit.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContractCheckTest {
  private static final String PLANTED =
      """
      import org.checkerframework.dataflow.qual.*;
      package java.io;
      class ByteArrayOutputStream { @SideEffectFree void reset(); }
      class ByteArrayInputStream { @SideEffectsOnly("this") int read(byte[] b, int at, int n); }
      package java.time;
      class Instant { @Pure static Instant now(); @Pure long getEpochSecond(); }
      package java.util;
      class TimeZone { @SideEffectFree static void setDefault(TimeZone zone); }
      """;

  @Test
  void findsEachKindOfFalseContractAndNoTrueOne(@TempDir Path folder) throws IOException {
    Path planted = Files.writeString(folder.resolve("planted.astub"), PLANTED);
    AnalysisOptions options = new AnalysisOptions(Dialect.NATIVE, World.OPEN, 8, List.of(planted));
    try (JdkImage jdk = JdkImage.running();
        Workers workers = new Workers(1)) {
      Program program = new Program(List.of(), List.of("java.base"), List.of(), jdk, workers);
      BodySummaries summaries = new BodySummaries(new AnalysisContext(program, options, workers));
      ContractCheck check =
          new ContractCheck(
              summaries,
              method -> List.of(method.name().equals("reset") ? "Resets the count." : "Gets it."));
      Function<String, SortedSet<String>> found =
          name -> {
            String[] parts = name.split(" ", -1);
            MethodInfo method = program.find(parts[0]).method(parts[1], parts[2]);
            return check.discrepancies(summaries.contractOf(method).orElseThrow());
          };

      assertThat(found.apply("java/io/ByteArrayOutputStream reset ()V"))
          .containsExactly("says Resets", "writes java.io.ByteArrayOutputStream.count");
      assertThat(found.apply("java/io/ByteArrayInputStream read ([BII)I"))
          .containsExactly("writes #1");
      assertThat(found.apply("java/util/TimeZone setDefault (Ljava/util/TimeZone;)V"))
          .contains("writes java.util.TimeZone.defaultTimeZone");
      assertThat(found.apply("java/time/Instant now ()Ljava/time/Instant;"))
          .contains("depends-on jdk.internal.misc.VM#getNanoTimeAdjustment");
      assertThat(found.apply("java/time/Instant getEpochSecond ()J")).isEmpty();
    }
  }

  @Test
  void aReviewOfOneMethodExcusesNoOther() {
    ReviewedDiscrepancies reviewed =
        new ReviewedDiscrepancies(
            List.of("// why", "writes A.hash", "writes this in A#f", "says Sets"));

    assertThat(List.of("writes A.hash in A#g", "writes this in A#f")).allMatch(reviewed::excuses);
    assertThat(List.of("writes A.size in A#f", "writes this in A#g")).noneMatch(reviewed::excuses);
    assertThat(reviewed.unusedBy(List.of("writes A.hash in A#g", "writes this in A#f")))
        .containsExactly("says Sets");
  }
}
