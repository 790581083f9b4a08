package dev.stubsmith.core.baseline;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.core.baseline.Ledger.RecordedRun;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file format of a {@link Ledger}. It has one sorted line for each declaration, so that
 * branches merge.
 */
public final class LedgerFile {
  private static final String FORMAT = "1";
  private static final int HASH_LENGTH = 8;
  private static final Map<Author, String> MARKS =
      Map.of(Author.PROOF, "", Author.COPY, "~", Author.PROPOSAL, "?");
  private static final Pattern SETTING = Pattern.compile("([a-z-]+) (\\S+)");
  private static final Pattern ENTRY = Pattern.compile("(.+?):((?: [~?]?[0-9a-f]{8})+)");

  private LedgerFile() {}

  public static void write(Path file, Ledger ledger) {
    AtomicFiles.write(file, textOf(ledger));
  }

  static String textOf(Ledger ledger) {
    RecordedRun run = ledger.run();
    StringBuilder text =
        new StringBuilder(
            """
            # What Stubsmith wrote into these stubs, so that `check` can tell it from what people add.
            # Commit it with them.
            """);
    text.append("format ").append(FORMAT);
    text.append("\ndialect ").append(run.options().dialect().name().toLowerCase(Locale.ROOT));
    text.append("\nworld ").append(run.options().world().name().toLowerCase(Locale.ROOT));
    text.append("\nmax-fields ").append(run.options().maxFields());
    text.append("\nkinds ").append(String.join(",", new TreeSet<>(run.kinds())));
    if (!run.options().checkers().isEmpty()) {
      text.append("\nfor ").append(String.join(",", run.options().checkers()));
    }
    run.java().ifPresent(java -> text.append("\njava ").append(java));
    text.append("\ncomplete ").append(run.complete()).append("\n\n");

    Map<String, SortedSet<String>> hashes = new TreeMap<>();
    ledger
        .authors()
        .forEach(
            (key, author) ->
                hashes
                    .computeIfAbsent(key.declaration(), name -> new TreeSet<>())
                    .add(MARKS.get(author) + key.hash()));
    hashes.forEach(
        (name, own) -> text.append(name).append(": ").append(String.join(" ", own)).append('\n'));
    return text.toString();
  }

  static Ledger read(Path file) {
    Map<String, String> settings = new HashMap<>();
    Map<AnnotationKey, Author> authors = new HashMap<>();
    List<String> lines = TextLines.of(file);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher entry = ENTRY.matcher(line);
      Matcher setting = SETTING.matcher(line);
      if (entry.matches()) {
        for (String hash : entry.group(2).strip().split(" ", -1)) {
          int start = hash.length() - HASH_LENGTH;
          authors.put(
              new AnnotationKey(entry.group(1), hash.substring(start)),
              authorMarked(hash.substring(0, start)));
        }
      } else if (setting.matches()) {
        settings.put(setting.group(1), setting.group(2));
        if (!settings.getOrDefault("format", FORMAT).equals(FORMAT)) {
          throw new InputException(file + ": " + line + " needs a later version of Stubsmith");
        }
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        throw new InputException(
            file + ":" + (i + 1) + ": not a ledger's line; after a merge, keep both sides' lines");
      }
    }
    try {
      return new Ledger(run(settings), authors);
    } catch (IllegalArgumentException | InputException e) {
      throw new InputException(file + ": a setting is missing or malformed; run infer again", e);
    }
  }

  private static Author authorMarked(String mark) {
    return MARKS.entrySet().stream()
        .filter(entry -> entry.getValue().equals(mark))
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  private static RecordedRun run(Map<String, String> settings) {
    AnalysisOptions options =
        new AnalysisOptions(
            Dialect.valueOf(settings.getOrDefault("dialect", "").toUpperCase(Locale.ROOT)),
            World.valueOf(settings.getOrDefault("world", "").toUpperCase(Locale.ROOT)),
            Integer.parseUnsignedInt(settings.getOrDefault("max-fields", "")),
            List.of(),
            settings.containsKey("for") ? List.of(settings.get("for").split(",", -1)) : List.of());
    return new RecordedRun(
        options,
        List.of(settings.getOrDefault("kinds", "").split(",", -1)),
        OptionalInt.of(Integer.parseInt(settings.getOrDefault("java", ""))),
        Boolean.parseBoolean(settings.get("complete")));
  }
}
