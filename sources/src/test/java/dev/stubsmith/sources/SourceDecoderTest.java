package dev.stubsmith.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;

class SourceDecoderTest {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private static SourceFile decode(byte[] bytes, Charset stated) {
    return new SourceDecoder(stated).decode(null, "src/A.java", "A.java", bytes);
  }

  @Test
  void aMarkOutranksTheStatedEncoding() {
    String text = "class A { String s = \"é😀\"; }\r\n";
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      byte[] bytes = ("\uFEFF" + text).getBytes(Charset.forName(charset));
      assertThat(decode(bytes, WINDOWS).text()).isEqualTo(text);
      assertThat(decode(bytes, null).bytes()).isEqualTo(bytes);
    }
  }

  @Test
  void aLegacyEncodingInCommentsNeedsNoOption() {
    byte[] bytes = "// “café”\nclass A { /* € */ }".getBytes(WINDOWS);
    assertThat(decode(bytes, null).bytes()).isEqualTo(bytes);
  }

  @Test
  void aLegacyEncodingInCodeIsNotGuessed() {
    String text = "class A {\r  String s = \"// café\"; }";
    assertThatThrownBy(() -> decode(text.getBytes(WINDOWS), null))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("src/A.java:2", "--encoding");
    assertThat(decode(text.getBytes(WINDOWS), WINDOWS).text()).isEqualTo(text);
  }

  @Test
  void utf16WithoutAMarkIsNotGuessed() {
    assertThatThrownBy(() -> decode("class A {}".getBytes(StandardCharsets.UTF_16LE), null))
        .hasMessageContainingAll("src/A.java", "--encoding UTF-16LE");
  }

  @Property(seed = "1", tries = 500)
  void anyBytesAreKeptOrRefused(@ForAll byte[] bytes) {
    for (String prefix : List.of("", "//", "\u00ff\u00fe")) {
      byte[] file =
          (prefix + new String(bytes, StandardCharsets.ISO_8859_1))
              .getBytes(StandardCharsets.ISO_8859_1);
      try {
        assertThat(decode(file, null).bytes()).isEqualTo(file);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageStartingWith("src/A.java");
      }
    }
  }

  @Property(seed = "1", tries = 500)
  void blankingKeepsOffsetsAndLines(
      @ForAll @Chars({'/', '*', '"', '\'', '\\', '\n', '\r', 'a'}) String text) {
    assertThat(JavaText.skeleton(text).replaceAll("[^\r\n]", "x"))
        .isEqualTo(text.replaceAll("[^\r\n]", "x"));
  }
}
