package dev.stubsmith.sources;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A decoded source file.
 *
 * @param path null unless it is a file of its own, which can be rewritten
 * @param location how messages name it: its path, or its jar and entry
 * @param name its name below the source root, as its package gives it: {@code shop/Cart.java}
 * @param text without the byte-order mark, and with the line ends as they are
 */
public record SourceFile(
    @Nullable Path path,
    String location,
    String name,
    Charset charset,
    boolean byteOrderMark,
    String text) {

  public boolean isModuleInfo() {
    return name.equals("module-info.java");
  }

  public SourceFile withText(String newText) {
    return new SourceFile(path, location, name, charset, byteOrderMark, newText);
  }

  /** The text as it is stored, in the file's encoding and with its mark. */
  public byte[] bytes() {
    return (byteOrderMark ? "\uFEFF" + text : text).getBytes(charset);
  }

  @Override
  public String toString() {
    return location;
  }
}
