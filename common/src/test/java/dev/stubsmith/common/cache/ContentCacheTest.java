package dev.stubsmith.common.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Workers;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentCacheTest {
  private static final EntryFormat<String> TEXT =
      new EntryFormat<>() {
        @Override
        public void write(String text, DataOutputStream out) throws IOException {
          EntryFormat.writeText(text, out);
        }

        @Override
        public String read(DataInputStream in) throws IOException {
          return EntryFormat.readText(in);
        }
      };

  @TempDir Path folder;

  @Test
  void anEntryOutlivesTheRunThatWroteIt() {
    ContentCache.in(folder, 1 << 20).put("k", "caf\u00e9 \ud800", TEXT);
    assertThat(ContentCache.in(folder, 1 << 20).get("k", TEXT)).contains("caf\u00e9 \ud800");
    assertThat(ContentCache.in(folder, 1 << 20).get("other", TEXT)).isEmpty();
    assertThat(ContentCache.NONE.get("k", TEXT)).isEmpty();
  }

  @Test
  void anyDamageIsAMiss() throws IOException {
    ContentCache cache = ContentCache.in(folder, 1 << 20);
    cache.put("k", "value", TEXT);
    Path entry = files().get(0);
    byte[] whole = Files.readAllBytes(entry);
    for (int at = 0; at < whole.length; at++) {
      Files.write(entry, Arrays.copyOf(whole, at));
      assertThat(cache.get("k", TEXT)).as("cut at %d", at).isEmpty();
      byte[] flipped = whole.clone();
      flipped[at] ^= 1;
      Files.write(entry, flipped);
      assertThat(cache.get("k", TEXT)).as("flipped at %d", at).isEmpty();
    }
    cache.put("k", "value", TEXT);
    assertThat(cache.get("k", TEXT)).contains("value");
  }

  @Test
  void oneEntryDoesNotPassForAnother() throws IOException {
    ContentCache cache = ContentCache.in(folder, 1 << 20);
    cache.put("a", "first", TEXT);
    Path first = files().get(0);
    cache.put("b", "second", TEXT);
    Files.copy(
        first,
        files().stream().filter(file -> !file.equals(first)).findFirst().orElseThrow(),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(cache.get("b", TEXT)).isEmpty();
  }

  @Test
  void aFolderThatCannotBeWrittenKeepsNothing() throws IOException {
    Path blocked = Files.writeString(folder.resolve("file"), "mine");
    ContentCache cache = ContentCache.in(blocked, 1 << 20);
    cache.put("k", "value", TEXT);
    cache.trim();
    assertThat(cache.get("k", TEXT)).isEmpty();
    assertThat(blocked).hasContent("mine");
  }

  @Test
  void trimmingKeepsTheBoundAndWhatWasUsedLastAndOthersFiles() throws IOException {
    long bound = 16 * 3 * 4096;
    ContentCache cache = ContentCache.in(folder, bound);
    IntStream.range(0, 200).forEach(i -> cache.put("k" + i, "value", TEXT));
    for (Path file : files()) {
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    }
    Path foreign = Files.writeString(files().get(0).resolveSibling("notes.txt"), "mine");
    assertThat(cache.get("k7", TEXT)).isPresent();
    cache.trim();
    assertThat(files()).contains(foreign).hasSizeLessThanOrEqualTo(16 * 3 + 1);
    assertThat(cache.get("k7", TEXT)).isPresent();
  }

  @Test
  void runsAtOnceSeeWholeEntriesOrNone() {
    String value = "x".repeat(50_000);
    List<ContentCache> caches =
        List.of(ContentCache.in(folder, 0), ContentCache.in(folder, 1 << 24));
    try (Workers workers = new Workers(4)) {
      List<String> seen =
          workers.flatMap(
              IntStream.range(0, 200).boxed().toList(),
              i -> {
                ContentCache cache = caches.get(Math.min(i % 5, 1));
                cache.put("k", value, TEXT);
                cache.trim();
                return cache.get("k", TEXT).stream().toList();
              });
      assertThat(seen).isNotEmpty().containsOnly(value);
    }
  }

  @Test
  void theEnvironmentChoosesTheFolderAndTheBound() {
    assertThat(
            ContentCache.userFolder(Map.of("STUBSMITH_CACHE_DIR", "own", "XDG_CACHE_HOME", "all")))
        .isEqualTo(Path.of("own"));
    assertThat(ContentCache.userFolder(Map.of("STUBSMITH_CACHE_DIR", "", "XDG_CACHE_HOME", "all")))
        .isEqualTo(Path.of("all", "stubsmith"));
    assertThat(ContentCache.userFolder(Map.of("HOME", "home")))
        .startsWithRaw(Path.of("home"))
        .endsWithRaw(Path.of("stubsmith"));
    assertThatThrownBy(() -> ContentCache.ofUser(Map.of("STUBSMITH_CACHE_MIB", "lots")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("STUBSMITH_CACHE_MIB");
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
