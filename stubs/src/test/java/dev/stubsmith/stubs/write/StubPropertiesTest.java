package dev.stubsmith.stubs.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.model.AnnotationMapper;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.StubMerger;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class StubPropertiesTest {
  private static final List<String> DAMAGE =
      List.of(
          "",
          "{",
          "}",
          "(",
          ")",
          ";",
          "\"",
          "'",
          "\\",
          "\\u12",
          "@",
          "<",
          "/*",
          "\n",
          "\0",
          " package ",
          " import ",
          " enum ",
          " record R ",
          "=",
          ".",
          "...",
          "\"\"\"");

  private final StubReader reader = new StubReader();

  @Property(tries = 300, seed = "1")
  void readingAWrittenStubGivesTheSameModel(@ForAll long seed) {
    ClassStub stub = new RandomStubs(seed).topLevel();
    String text = StubWriter.write(stub);
    StubFile file = reader.read(StubText.of("t.astub", text));
    assertThat(file.classes()).as(text).containsExactly(stub);
    assertThat(file.warnings()).isEmpty();
  }

  @Property(tries = 600, seed = "2")
  void damagedTextIsReadOrRefusedWithALine(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int edits) {
    StringBuilder text = new StringBuilder(StubWriter.write(new RandomStubs(seed).topLevel()));
    Random random = new Random(seed);
    for (int i = 0; i < edits; i++) {
      int at = random.nextInt(text.length() + 1);
      text.replace(at, at + random.nextInt(4), DAMAGE.get(random.nextInt(DAMAGE.size())));
    }
    try {
      StubFile file = reader.read(StubText.of("t.astub", text.toString()));
      assertThat(file.classes())
          .allSatisfy(type -> assertThat(file.span(type).end()).isLessThanOrEqualTo(text.length()));
    } catch (InputException refused) {
      assertThat(refused.getMessage()).matches("(?s)t\\.astub:[1-9]\\d*: .+");
    }
  }

  @Property(tries = 100, seed = "3")
  void mergingRestoresTheAnnotationsOfABareMethod(@ForAll long seed) {
    AnnotationMapper bare = AnnotationMapper.keeping(annotation -> false);
    for (MethodStub method : new RandomStubs(seed).topLevel().methods()) {
      MethodStub distinct = AnnotationMapper.keeping(annotation -> true).map(method);
      assertThat(StubMerger.methods(bare.map(method), distinct)).isEqualTo(distinct);
      assertThat(StubMerger.methods(distinct, bare.map(method))).isEqualTo(distinct);
    }
  }
}
