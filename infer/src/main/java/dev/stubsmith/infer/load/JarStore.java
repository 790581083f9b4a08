package dev.stubsmith.infer.load;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The classes in a jar. */
final class JarStore implements ClassStore {
  private final Path path;
  private final JarFile jar;

  JarStore(Path path, int release) {
    this.path = path;
    try {
      jar =
          new JarFile(
              path.toFile(),
              false,
              ZipFile.OPEN_READ,
              Runtime.Version.parse(Integer.toString(release)));
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  @Override
  public List<String> names() {
    return ClassNames.among(jar.versionedStream().map(JarEntry::getName).distinct());
  }

  @Override
  public byte @Nullable [] read(String name) {
    JarEntry entry = jar.getJarEntry(name + ClassNames.SUFFIX);
    if (entry == null) {
      return null;
    }
    try (InputStream in = jar.getInputStream(entry)) {
      // The size that the entry states may be a lie, so the limit is put on what is read.
      byte[] bytes = in.readNBytes(MAX_CLASS_BYTES + 1);
      if (bytes.length > MAX_CLASS_BYTES) {
        throw new InputException(describe(name) + ": a class file may hold at most 64 MiB");
      }
      return bytes;
    } catch (IOException e) {
      throw InputException.cannot("read", describe(name), e);
    }
  }

  @Override
  public String describe(String name) {
    return path + "!/" + name + ClassNames.SUFFIX;
  }

  @Override
  public void close() {
    try {
      jar.close();
    } catch (IOException e) {
      throw InputException.cannot("close", path, e);
    }
  }
}
