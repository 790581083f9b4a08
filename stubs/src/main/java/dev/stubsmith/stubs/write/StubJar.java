package dev.stubsmith.stubs.write;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.read.StubText;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A jar of stubs that Stubsmith wrote. Its manifest has the format's version. */
public final class StubJar {
  private static final String FORMAT_ATTRIBUTE = "Stubsmith-Format";
  private static final String FORMAT = "1";
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
  private static final Pattern STUB_ENTRY = Pattern.compile("[^/]+/(.+?)(-\\d+)?\\.astub");

  private final Map<String, String> attributes;
  private final Map<String, List<StubText>> stubsByStem = new HashMap<>();

  private StubJar(Archive archive, Map<String, String> attributes) {
    this.attributes = attributes;
    for (String name : archive.names(".astub")) {
      Matcher entry = STUB_ENTRY.matcher(name);
      if (entry.matches()) {
        stubsByStem
            .computeIfAbsent(entry.group(1), stem -> new ArrayList<>())
            .add(StubText.decode(archive.locationOf(name), null, archive.read(name)));
      }
    }
  }

  /** Whether a path is meant as a jar rather than a folder. */
  public static boolean isJarName(Path path) {
    return path.toString().endsWith(".jar") && !Files.isDirectory(path);
  }

  /** Empty if the path is anything but a jar from Stubsmith. */
  public static Optional<StubJar> open(Path path) {
    if (!isJarName(path)) {
      return Optional.empty();
    }
    try (Archive archive = Archive.open(path)) {
      Map<String, String> attributes = manifest(archive);
      String format = attributes.remove(FORMAT_ATTRIBUTE);
      if (format != null && !format.equals(FORMAT)) {
        throw new InputException(
            path + " is in format " + format + ", and this Stubsmith reads format " + FORMAT);
      }
      return format == null ? Optional.empty() : Optional.of(new StubJar(archive, attributes));
    }
  }

  /** The manifest's attributes. */
  public Map<String, String> attributes() {
    return Collections.unmodifiableMap(attributes);
  }

  /** The files that may hold a top-level class, so that the others need not be parsed. */
  public List<StubText> candidatesFor(String packageName, String simpleName) {
    return stubsByStem.getOrDefault(StubTree.stem(packageName, simpleName), List.of());
  }

  /** Fails if writing to the path would replace a file that is not from Stubsmith. */
  public static void checkReplaceable(Path path) {
    // An empty file is what mktemp leaves.
    if (Files.isRegularFile(path) && path.toFile().length() > 0 && open(path).isEmpty()) {
      throw new InputException(
          "cannot write " + path + ": it is not from Stubsmith; choose another name");
    }
  }

  /** Writes the jar. The same stubs and attributes give the same bytes, anywhere and any time. */
  public static void write(Path path, StubTree stubs, Map<String, String> attributes) {
    checkReplaceable(path);
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue(FORMAT_ATTRIBUTE, FORMAT);
    new TreeMap<>(attributes).forEach(manifest.getMainAttributes()::putValue);
    ByteArrayOutputStream jar = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(jar)) {
      ByteArrayOutputStream header = new ByteArrayOutputStream();
      manifest.write(header);
      store(JarFile.MANIFEST_NAME, header.toByteArray(), zip);
      for (Map.Entry<String, String> file : stubs.files().entrySet()) {
        store(file.getKey(), file.getValue().getBytes(StandardCharsets.UTF_8), zip);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", path, e);
    }
    AtomicFiles.write(path, jar.toByteArray());
  }

  /** Uncompressed, since deflated bytes depend on the JDK's zlib. */
  private static void store(String name, byte[] content, ZipOutputStream zip) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(content);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(content.length);
    entry.setCrc(checksum.getValue());
    entry.setTimeLocal(ENTRY_TIME);
    zip.putNextEntry(entry);
    zip.write(content);
  }

  private static Map<String, String> manifest(Archive archive) {
    Map<String, String> attributes = new TreeMap<>();
    if (archive.names(JarFile.MANIFEST_NAME).contains(JarFile.MANIFEST_NAME)) {
      try {
        new Manifest(new ByteArrayInputStream(archive.read(JarFile.MANIFEST_NAME)))
            .getMainAttributes()
            .forEach((name, value) -> attributes.put(name.toString(), value.toString()));
      } catch (IOException e) {
        throw InputException.cannot("read", archive.locationOf(JarFile.MANIFEST_NAME), e);
      }
    }
    return attributes;
  }
}
