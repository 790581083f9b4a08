package dev.stubsmith.checker.run;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.cache.ClassPathFingerprints;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.common.cache.EntryFormat;
import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.ManifestClassPath;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.outline.ClassOutline;
import dev.stubsmith.sources.outline.FileOutline;
import dev.stubsmith.sources.outline.SourceViews;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A checker run that checks only the files whose text or {@linkplain SourceViews view} has changed,
 * and takes the other files' warnings from a cache. Where anything goes wrong, the run is made in
 * full, so that a crash or an error reads as it does without a cache.
 */
final class CachedCheckerRun {
  private static final EntryFormat<List<Warning>> WARNINGS =
      new EntryFormat<>() {
        @Override
        public void write(List<Warning> warnings, DataOutputStream out) throws IOException {
          out.writeInt(warnings.size());
          for (Warning warning : warnings) {
            EntryFormat.writeText(warning.file(), out);
            out.writeInt(warning.line());
            out.writeInt(warning.offset());
            EntryFormat.writeText(warning.key(), out);
            EntryFormat.writeText(warning.message(), out);
          }
        }

        @Override
        public List<Warning> read(DataInputStream in) throws IOException {
          List<Warning> warnings = new ArrayList<>();
          for (int left = in.readInt(); left > 0; left--) {
            warnings.add(
                new Warning(
                    EntryFormat.readText(in),
                    in.readInt(),
                    in.readInt(),
                    EntryFormat.readText(in),
                    EntryFormat.readText(in)));
          }
          return warnings;
        }
      };

  private final CheckerRun run;
  private final ContentCache cache;

  /** By the name of each file that the run checks. Files of one name share a key. */
  private final Map<String, String> keys = new TreeMap<>();

  /**
   * The key of an empty entry, which says that the checker has read these stubs without a problem.
   */
  private final String stubsLoad;

  private CachedCheckerRun(CheckerRun run, ContentCache cache) {
    this.run = run;
    this.cache = cache;
    Compilation compilation = run.compilation();
    List<SourceFile> files = compilation.sources().compilationUnits();
    List<FileOutline> outlines = FileOutline.of(files, compilation.options(), cache);
    StubOutlines stubs =
        new StubOutlines(
            Stream.concat(run.stubs().stream(), compilation.ownStubs().stream()).toList(), cache);
    List<Compilation> parts = compilation.invocations();
    SourceViews views =
        new SourceViews(
            files,
            outlines,
            new SourceViews.ViewOptions(
                stubs.classes,
                compilation.lombok().isPresent(),
                CheckerChoice.named(run.processor()).nativeClass().equals(run.processor())));
    Map<String, String> settings = new HashMap<>();
    for (Compilation part : parts) {
      String setting = settingOf(part, stubs, views);
      part.files().values().forEach(name -> settings.merge(name, setting, String::concat));
    }
    Fingerprint declarations = new Fingerprint("stubs load").add(stubs.all);
    for (int i = 0; i < files.size(); i++) {
      SourceFile file = files.get(i);
      String setting = settings.getOrDefault(file.name(), "");
      declarations.add(setting);
      for (ClassOutline type : outlines.get(i).classes()) {
        declarations.add(type.header().fingerprint());
        type.members().forEach(member -> declarations.add(member.fingerprint()));
      }
      if (run.checks(file.name())) {
        keys.merge(file.name(), views.keyOf(file, outlines.get(i), setting), String::concat);
      }
    }
    stubsLoad = declarations.finish();
  }

  /** Another checker than the bundled ones may read any file, so its results are not kept. */
  static CheckerResult execute(
      CheckerRun run, ContentCache cache, CheckerRun.FileCount onProgress) {
    return cache.isEnabled() && CheckerChoice.named(run.processor()).hasNativeForm()
        ? new CachedCheckerRun(run, cache).execute(onProgress)
        : run.execute(onProgress);
  }

  /** All but the sources that the warnings of one invocation of javac depend on. */
  private String settingOf(Compilation part, StubOutlines stubs, SourceViews views) {
    return new Fingerprint(run.processor())
        .addAll(run.options())
        .addAll(part.options().javacFlags())
        .add(
            ClassPathFingerprints.of(
                ManifestClassPath.expand(part.options().classPath()), name -> !views.declare(name)))
        .add(part.lombok().isPresent() ? Lombok.configurationOf(part.sources()) : "")
        .add(stubs.others)
        .add(String.valueOf(run.stubs().isEmpty()))
        .finish();
  }

  private CheckerResult execute(CheckerRun.FileCount onProgress) {
    Map<String, List<Warning>> known = new TreeMap<>();
    keys.forEach(
        (name, key) -> cache.get(key, WARNINGS).ifPresent(warnings -> known.put(name, warnings)));
    if (known.size() == keys.size() && cache.get(stubsLoad, WARNINGS).isEmpty()) {
      // A checker reads its stubs only if it has a class to check.
      run.compilation().sources().compilationUnits().stream()
          .filter(
              file -> known.containsKey(file.name()) && !file.name().endsWith("package-info.java"))
          .min(Comparator.comparingInt(file -> file.text().length()))
          .ifPresent(file -> known.remove(file.name()));
    }
    Set<String> stale = new TreeSet<>(keys.keySet());
    stale.removeAll(known.keySet());
    Optional<CheckerResult> fresh =
        known.isEmpty()
            ? Optional.empty()
            : stale.isEmpty()
                ? Optional.of(CheckerResult.join(List.of()))
                : tryOn(stale, onProgress);
    if (fresh.isEmpty()) {
      CheckerResult whole = run.execute(onProgress);
      store(whole, keys.keySet());
      return whole;
    }
    store(fresh.get(), stale);
    return CheckerResult.join(
        List.of(
            fresh.get(),
            new CheckerResult(
                known.values().stream().flatMap(List::stream).toList(), List.of(), List.of())));
  }

  private Optional<CheckerResult> tryOn(Set<String> files, CheckerRun.FileCount onProgress) {
    try {
      return Optional.of(run.onlyFor(files).execute(onProgress))
          .filter(result -> isClean(result, files));
    } catch (InputException notCompilable) {
      return Optional.empty();
    }
  }

  private static boolean isClean(CheckerResult result, Set<String> files) {
    return result.crashes().isEmpty()
        && result.stubProblems().isEmpty()
        && result.warnings().stream().allMatch(warning -> files.contains(warning.file()));
  }

  private void store(CheckerResult result, Set<String> files) {
    if (!files.isEmpty() && isClean(result, files)) {
      Map<String, List<Warning>> byFile =
          result.warnings().stream().collect(Collectors.groupingBy(Warning::file));
      files.forEach(
          name ->
              cache.put(
                  Objects.requireNonNull(keys.get(name)),
                  byFile.getOrDefault(name, List.of()),
                  WARNINGS));
      cache.put(stubsLoad, List.of(), WARNINGS);
    }
    cache.trim();
  }
}
