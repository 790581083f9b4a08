package dev.stubsmith.common.cache;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Results on disk, each under a {@link Fingerprint} of all that it was computed from. The JDK and
 * Stubsmith's build are part of every key. An entry that is missing, damaged or cannot be written
 * is a miss, never an error, and several processes may share the folder. Thread-safe.
 */
public final class ContentCache {
  /** Keeps nothing. */
  public static final ContentCache NONE = new ContentCache(null, 0);

  private static final long DEFAULT_MIB = 512;

  /**
   * Entries are spread over this many folders, each with its share of the bound, so none is long to
   * list.
   */
  private static final int SHARDS = 16;

  private static final int BLOCK = 4096;
  private static final Pattern OWN_FILE =
      Pattern.compile("[0-9a-f]{64}|\\.stubsmith-[0-9a-f]+\\.tmp");

  private final @Nullable Path folder;
  private final long maxBytes;
  private final Set<Path> grownShards = ConcurrentHashMap.newKeySet();
  private @Nullable String tools;

  private ContentCache(@Nullable Path folder, long maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
  }

  public static ContentCache in(Path folder, long maxBytes) {
    return new ContentCache(folder, maxBytes);
  }

  /** The user's own, where the environment and the platform's convention put it. */
  public static ContentCache ofUser(Map<String, String> environment) {
    String size = environment.getOrDefault("STUBSMITH_CACHE_MIB", "");
    if (!size.matches("[0-9]{0,9}")) {
      throw new InputException("STUBSMITH_CACHE_MIB must be a number of MiB, not '" + size + "'");
    }
    long mebibytes = size.isEmpty() ? DEFAULT_MIB : Long.parseLong(size);
    try {
      return mebibytes == 0 ? NONE : in(userFolder(environment), mebibytes << 20);
    } catch (InvalidPathException noSuchPlace) {
      return NONE;
    }
  }

  static Path userFolder(Map<String, String> environment) {
    Function<String, Optional<Path>> variable =
        name ->
            Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    Path home = variable.apply("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
    return variable
        .apply("STUBSMITH_CACHE_DIR")
        .orElseGet(
            () ->
                variable
                    .apply("XDG_CACHE_HOME")
                    .or(() -> variable.apply("LOCALAPPDATA"))
                    .orElse(
                        home.resolve(
                            System.getProperty("os.name").startsWith("Mac")
                                ? "Library/Caches"
                                : ".cache"))
                    .resolve("stubsmith"));
  }

  /** Whether it is worth computing keys. */
  public boolean isEnabled() {
    return folder != null;
  }

  /** The entry, decoded; empty if there is no whole one. */
  public <T> Optional<T> get(String key, EntryFormat<T> format) {
    if (folder == null) {
      return Optional.empty();
    }
    Path file = fileOf(folder, key);
    try {
      byte[] stored = Files.readAllBytes(file);
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(stored));
      if (in.readLong() != checksum(file, stored)) {
        return Optional.empty();
      }
      // Eviction goes by this time. Where it cannot be set, the entry is good all the same.
      file.toFile().setLastModified(System.currentTimeMillis());
      return Optional.of(format.read(in));
    } catch (IOException missingOrCutShort) {
      return Optional.empty();
    }
  }

  /** Stores an entry if it can. {@link #trim} is due afterwards. */
  public <T> void put(String key, T value, EntryFormat<T> format) {
    if (folder == null) {
      return;
    }
    Path file = fileOf(folder, key);
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      out.writeLong(0);
      format.write(value, out);
      byte[] stored = bytes.toByteArray();
      ByteBuffer.wrap(stored).putLong(checksum(file, stored));
      AtomicFiles.write(file, stored);
      grownShards.add(Objects.requireNonNull(file.getParent()));
    } catch (IOException | InputException unwritable) {
      // The result is computed again next time.
    }
  }

  /** Brings the cache back within its bound, by deleting the entries that were used longest ago. */
  public void trim() {
    for (Path shard : List.copyOf(grownShards)) {
      grownShards.remove(shard);
      record Stored(File file, long used, long size) {}
      File[] files = shard.toFile().listFiles((parent, name) -> OWN_FILE.matcher(name).matches());
      List<Stored> newestFirst =
          Stream.of(files == null ? new File[0] : files)
              .map(
                  file ->
                      new Stored(file, file.lastModified(), (file.length() / BLOCK + 1) * BLOCK))
              .sorted(Comparator.comparingLong(Stored::used).reversed())
              .toList();
      long size = 0;
      for (Stored stored : newestFirst) {
        size += stored.size();
        if (size > maxBytes / SHARDS) {
          stored.file().delete();
        }
      }
    }
  }

  private Path fileOf(Path root, String key) {
    String name = new Fingerprint("entry").add(tools()).add(key).finish();
    return root.resolve(name.substring(0, 1)).resolve(name);
  }

  private synchronized String tools() {
    if (tools == null) {
      tools = ClassPathFingerprints.ofTools();
    }
    return tools;
  }

  /** It covers the name too, so that one entry cannot pass for another. */
  private static long checksum(Path file, byte[] stored) {
    CRC32 checksum = new CRC32();
    checksum.update(String.valueOf(file.getFileName()).getBytes(StandardCharsets.UTF_8));
    checksum.update(stored, Long.BYTES, stored.length - Long.BYTES);
    return checksum.getValue();
  }
}
