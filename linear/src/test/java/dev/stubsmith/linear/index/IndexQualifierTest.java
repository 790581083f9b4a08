package dev.stubsmith.linear.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexQualifierTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "#2 + 1 | x <= #2",
        "end | x < end",
        "this.length - (a.length - -2) | x + a.length + 2 < this.length",
        "s.length()-1 | x + 1 < s.length"
      })
  void readsSums(String expression, String expected) {
    IndexQualifier qualifier = lessThan(expression);

    assertThat(qualifier.complete()).isTrue();
    assertThat(qualifier.relations())
        .singleElement()
        .extracting(it -> it.describe("x"))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a * 2",
        "size()",
        "a[0]",
        "(a",
        "a)",
        "a b",
        "010",
        "0x10",
        "1 +",
        "99999999999999999999",
        ".length"
      })
  void concludesNothingFromOtherExpressions(String expression) {
    IndexQualifier qualifier = lessThan(expression);

    assertThat(qualifier.complete()).isFalse();
    assertThat(qualifier.relations()).isEmpty();
  }

  @Test
  void doesNotTakeARangeForAListWithGaps() {
    assertThat(
            IndexQualifier.of(IndexQualifier.VALUE + "IntVal", element -> List.of("1", "2", "3"))
                .complete())
        .isTrue();
    assertThat(
            IndexQualifier.of(IndexQualifier.VALUE + "IntVal", element -> List.of("1", "3"))
                .complete())
        .isFalse();
  }

  private static IndexQualifier lessThan(String expression) {
    return IndexQualifier.of(IndexQualifier.INDEX + "LessThan", element -> List.of(expression));
  }
}
