package dev.stubsmith.core.baseline;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.core.report.Finding;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The suppression file of {@code check}: ids of findings that do not fail it, each with a reason.
 */
public final class Waivers {
  static final String FILE_NAME = "waivers.txt";
  private static final Pattern WAIVER =
      Pattern.compile("((?:broken|stale|unproved|improvable)\\s[^:]+)(?::(.*))?");
  private static final String FORMAT = "format 1";

  private record Waiver(String id, String reason, String place) {}

  private final Map<String, Waiver> byKey = new LinkedHashMap<>();

  private Waivers() {}

  public static Waivers none() {
    return new Waivers();
  }

  public static Waivers read(Path file) {
    Waivers waivers = new Waivers();
    List<String> lines = TextLines.of(file);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!line.isEmpty() && !line.startsWith("#") && !line.equals(FORMAT)) {
        Waiver waiver = parse(line, file + ":" + (i + 1));
        waivers.byKey.putIfAbsent(key(waiver.id()), waiver);
      }
    }
    return waivers;
  }

  private static Waiver parse(String line, String place) {
    if (line.matches("format \\d+")) {
      throw new InputException(place + ": " + line + " needs a later version of Stubsmith");
    }
    Matcher waiver = WAIVER.matcher(line);
    if (!waiver.matches()) {
      throw new InputException(
          place
              + ": expected a finding's id, a colon and a reason, such as\n"
              + "  broken shop.Cart#add(int) @WritesFields: it only fills a cache");
    }
    String reason = Objects.requireNonNullElse(waiver.group(2), "").strip();
    if (reason.isEmpty()) {
      throw new InputException(place + ": this waiver needs a reason, after a colon");
    }
    return new Waiver(waiver.group(1).strip(), reason, place);
  }

  /** The finding, with its waiver if it has one. */
  public Finding applyTo(Finding finding) {
    Waiver waiver = byKey.get(key(finding.id()));
    return waiver == null ? finding : finding.waived(waiver.reason());
  }

  /** Warns of each waiver that none of the findings needs: it would hide the next break. */
  public void warnOfUnused(List<Finding> findings, Progress progress) {
    Map<String, Waiver> unused = new LinkedHashMap<>(byKey);
    findings.forEach(finding -> unused.remove(key(finding.id())));
    for (Waiver waiver : unused.values()) {
      progress.warn(waiver.place() + ": no finding is " + waiver.id() + "; remove the waiver");
    }
  }

  private static String key(String id) {
    return id.replaceAll("\\s", "").replace('$', '.').replace("...", "[]");
  }
}
