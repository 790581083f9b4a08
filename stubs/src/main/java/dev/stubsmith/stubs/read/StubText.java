package dev.stubsmith.stubs.read;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The decoded content of a stub file. A byte-order mark stays in the text, so that encoding the
 * text with the charset gives the file's bytes.
 *
 * @param name as shown to the user; {@code pack.jar!/a/B.astub} for an entry of a jar
 * @param path null unless this is a file of its own
 */
public record StubText(String name, @Nullable Path path, String text, Charset charset) {
  /** Text that comes from no file. */
  public static StubText of(String name, String text) {
    return new StubText(name, null, text, StandardCharsets.UTF_8);
  }

  /** Decodes UTF-8, or UTF-16 with a byte-order mark; anything else counts as ISO-8859-1. */
  public static StubText decode(String name, @Nullable Path path, byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ((bytes[0] & 0xff) << 8) | (bytes[1] & 0xff);
    Charset charset =
        switch (mark) {
          case 0xfeff -> StandardCharsets.UTF_16BE;
          case 0xfffe -> StandardCharsets.UTF_16LE;
          default -> StandardCharsets.UTF_8;
        };
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return new StubText(name, path, text, charset);
    } catch (CharacterCodingException legacy) {
      Charset latin = StandardCharsets.ISO_8859_1;
      return new StubText(name, path, new String(bytes, latin), latin);
    }
  }

  /** Whether the name ends like {@code .ASTUB}, which checkers pass over. */
  public boolean hasMiscasedName() {
    return !name.endsWith(".astub") && name.toLowerCase(Locale.ROOT).endsWith(".astub");
  }

  /** Whether a checker finds the file and decodes it as it is decoded here. */
  public boolean isReadByCheckers() {
    return charset.equals(StandardCharsets.UTF_8) && !hasMiscasedName();
  }

  /** Reads one file, whatever its name ends in. */
  public static StubText read(Path file) {
    try {
      return decode(file.toString(), file, Files.readAllBytes(file));
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }
}
