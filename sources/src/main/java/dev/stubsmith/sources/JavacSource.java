package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import java.net.URI;
import java.net.URISyntaxException;
import javax.tools.SimpleJavaFileObject;

/** An in-memory {@code JavaFileObject} for a decoded source file. */
final class JavacSource extends SimpleJavaFileObject {
  private final SourceFile file;

  JavacSource(SourceFile file, int number) {
    super(uriOf(file, number), Kind.SOURCE);
    this.file = file;
  }

  /** javac takes the {@code SourceFile} attribute from the last part of this path. */
  private static URI uriOf(SourceFile file, int number) {
    try {
      return new URI("source", null, "/" + number + "/" + file.name(), null);
    } catch (URISyntaxException e) {
      throw new InputException(file + " has a name that javac cannot use", e);
    }
  }

  @Override
  public String getName() {
    return file.location();
  }

  @Override
  public CharSequence getCharContent(boolean ignoreEncodingErrors) {
    return file.text();
  }
}
