package dev.stubsmith.infer.load;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes in a jar. */
final class JarStore implements ClassStore {
  private static final Pattern VERSIONED = Pattern.compile("META-INF/versions/(\\d{1,4})/(.+)");
  private static final Pattern MULTI_RELEASE = Pattern.compile("(?im)^Multi-Release: true\\s*$");
  private static final String MANIFEST = "META-INF/MANIFEST.MF";

  private final Archive jar;

  /** In a multi-release jar, the entries that stand in for others. */
  private final Map<String, String> versioned = new HashMap<>();

  JarStore(Path path, int release) {
    jar = Archive.open(path);
    try {
      if (jar.has(MANIFEST)
          && MULTI_RELEASE.matcher(new String(jar.read(MANIFEST), StandardCharsets.UTF_8)).find()) {
        findVersions(release);
      }
    } catch (InputException e) {
      jar.close();
      throw e;
    }
  }

  private void findVersions(int release) {
    Map<String, Integer> latest = new HashMap<>();
    for (String name : jar.names(ClassNames.SUFFIX)) {
      Matcher entry = VERSIONED.matcher(name);
      int version = entry.matches() ? Integer.parseInt(entry.group(1)) : Integer.MAX_VALUE;
      if (version <= release && latest.merge(entry.group(2), version, Math::max) == version) {
        versioned.put(entry.group(2), name);
      }
    }
  }

  @Override
  public List<String> names() {
    return ClassNames.among(
        Stream.concat(jar.names(ClassNames.SUFFIX).stream(), versioned.keySet().stream())
            .distinct());
  }

  @Override
  public byte @Nullable [] read(String name) {
    String entry = entryOf(name);
    return jar.has(entry) ? jar.read(entry) : null;
  }

  @Override
  public String describe(String name) {
    return jar.locationOf(entryOf(name));
  }

  private String entryOf(String name) {
    String file = name + ClassNames.SUFFIX;
    return versioned.getOrDefault(file, file);
  }

  @Override
  public void close() {
    jar.close();
  }
}
