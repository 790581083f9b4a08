package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a source file's bytes, by its byte-order mark or the stated encoding. It falls back to
 * Latin-1 only where that cannot alter the code.
 */
final class SourceDecoder {
  /** UTF-32 comes first, since its little-endian mark starts with that of UTF-16. */
  private static final List<Charset> MARKED =
      List.of(
          StandardCharsets.UTF_8,
          Charset.forName("UTF-32LE"),
          Charset.forName("UTF-32BE"),
          StandardCharsets.UTF_16LE,
          StandardCharsets.UTF_16BE);

  private final @Nullable Charset stated;

  SourceDecoder(@Nullable Charset stated) {
    // Plain UTF-16 would add a mark on writing; without one it reads as big-endian.
    this.stated = StandardCharsets.UTF_16.equals(stated) ? StandardCharsets.UTF_16BE : stated;
  }

  SourceFile decode(@Nullable Path path, String location, String fileName, byte[] bytes) {
    Charset charset = Objects.requireNonNullElse(stated, StandardCharsets.UTF_8);
    int start = 0;
    for (Charset candidate : MARKED) {
      byte[] mark = "\uFEFF".getBytes(candidate);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
        charset = candidate;
        start = mark.length;
        break;
      }
    }
    ByteBuffer content = ByteBuffer.wrap(bytes, start, bytes.length - start);
    String text;
    try {
      text = charset.newDecoder().decode(content).toString();
    } catch (CharacterCodingException e) {
      if (start > 0) {
        throw new InputException(
            location
                + " has the byte-order mark of "
                + charset
                + ", but byte "
                + content.position()
                + " is not valid in it; save the file again, or remove the mark and give --encoding",
            e);
      }
      // Latin-1 maps each byte to a character and back, so a rewritten file keeps its comments.
      text = new String(bytes, StandardCharsets.ISO_8859_1);
      requireAsciiCode(location, text, charset);
      charset = StandardCharsets.ISO_8859_1;
    }
    if (text.indexOf('\0') >= 0 && JavaText.skeleton(text).indexOf('\0') >= 0) {
      throw new InputException(
          location
              + " is not "
              + charset
              + " text; if it is UTF-16 without a byte-order mark,"
              + " give --encoding UTF-16LE or UTF-16BE");
    }
    return new SourceFile(path, location, nameOf(text, fileName), charset, start > 0, text);
  }

  static String nameOf(String text, String fileName) {
    String packageName = JavaText.packageOf(text);
    return packageName.isEmpty() ? fileName : packageName.replace('.', '/') + "/" + fileName;
  }

  private static void requireAsciiCode(String location, String text, Charset tried) {
    String code = JavaText.withoutComments(text);
    for (int at = 0; at < code.length(); at++) {
      if (code.charAt(at) > 127) {
        throw new InputException(
            location
                + ":"
                + SourceLines.numberOf(text, at)
                + ": the file is not valid "
                + tried
                + ", and the code here depends on its encoding; name that with --encoding,"
                + " such as --encoding windows-1252");
      }
    }
  }
}
