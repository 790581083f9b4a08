package dev.stubsmith.common;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A jar or zip file, read within limits that no real one reaches. Safe for several threads. */
public final class Archive implements AutoCloseable {
  private static final int MAX_ENTRIES = 1_000_000;
  private static final int MAX_DEPTH = 100;
  private static final int MAX_ENTRY_MIB = 64;
  private static final int MAX_TOTAL_MIB = 2048;

  private final Path path;
  private final ZipFile zip;

  private Archive(Path path, ZipFile zip) {
    this.path = path;
    this.zip = zip;
  }

  public static Archive open(Path path) {
    try {
      return new Archive(path, openZip(path));
    } catch (ZipException | EOFException e) {
      throw new InputException(path + " is not a jar, or is corrupt: " + e.getMessage(), e);
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
  }

  /** Whether an entry of a class path, a jar or a folder, has the class with this binary name. */
  public static boolean holdsClass(Path entry, String className) {
    String file = className.replace('.', '/') + ".class";
    if (!Files.isRegularFile(entry)) {
      return Files.exists(entry.resolve(file));
    }
    try (Archive archive = open(entry)) {
      return archive.has(file);
    }
  }

  private static ZipFile openZip(Path path) throws IOException {
    try {
      return new ZipFile(path.toFile());
    } catch (ZipException e) {
      // Old tools wrote entry names in the system's code page, without saying so.
      return new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
    }
  }

  /** The names of the files that end in {@code suffix}, once they have passed the limits. */
  public List<String> names(String suffix) {
    if (zip.size() > MAX_ENTRIES) {
      throw overLimit("it has more than " + MAX_ENTRIES + " entries");
    }
    List<String> names = new ArrayList<>();
    long total = 0;
    try {
      for (var entries = zip.entries(); entries.hasMoreElements(); ) {
        ZipEntry entry = entries.nextElement();
        if (entry.getName().endsWith(suffix)) {
          checkDepth(entry.getName());
          total += checkedSize(entry);
          names.add(entry.getName());
        }
      }
    } catch (IllegalArgumentException e) {
      throw malformedEntry(e);
    }
    if (total > (long) MAX_TOTAL_MIB << 20) {
      throw overLimit("its " + suffix + " files unpack to more than " + MAX_TOTAL_MIB + " MiB");
    }
    return names;
  }

  /** For each entry in turn, a hash of its name and the checksum that the archive states for it. */
  public byte[] checksums() {
    ByteBuffer all = ByteBuffer.allocate(zip.size() * 3 * Integer.BYTES);
    try {
      zip.stream()
          .forEach(
              entry ->
                  all.putInt(entry.getName().hashCode())
                      .putInt((int) entry.getCrc())
                      .putInt((int) entry.getSize()));
    } catch (IllegalArgumentException e) {
      throw malformedEntry(e);
    }
    return all.array();
  }

  private InputException malformedEntry(IllegalArgumentException cause) {
    return new InputException(path + " is corrupt: an entry's name or comment is malformed", cause);
  }

  public boolean has(String name) {
    ZipEntry entry = zip.getEntry(name);
    return entry != null && !entry.isDirectory();
  }

  public byte[] read(String name) {
    try {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        throw new NoSuchFileException(name);
      }
      byte[] content = new byte[checkedSize(entry)];
      try (InputStream in = zip.getInputStream(entry)) {
        // The limits rest on the stated size, so an entry that lies about it is refused.
        if (in.readNBytes(content, 0, content.length) < content.length || in.read() >= 0) {
          throw new ZipException("its size is not the one that the archive states");
        }
      }
      return content;
    } catch (IOException e) {
      throw InputException.cannot("read", locationOf(name), e);
    }
  }

  /** How messages name an entry. */
  public String locationOf(String name) {
    return path + "!/" + name;
  }

  private void checkDepth(String name) {
    int depth = 0;
    for (int at = name.indexOf('/'); at >= 0; at = name.indexOf('/', at + 1)) {
      if (++depth > MAX_DEPTH) {
        throw overLimit("it nests folders more than " + MAX_DEPTH + " deep");
      }
    }
  }

  private int checkedSize(ZipEntry entry) {
    if (entry.getSize() < 0 || entry.getSize() > MAX_ENTRY_MIB << 20) {
      throw overLimit(entry.getName() + " unpacks to more than " + MAX_ENTRY_MIB + " MiB");
    }
    return (int) entry.getSize();
  }

  private InputException overLimit(String reason) {
    return new InputException(path + " is over the limit for archives: " + reason);
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw InputException.cannot("close", path, e);
    }
  }
}
