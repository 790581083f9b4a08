package dev.stubsmith.rewrite;

import dev.stubsmith.rewrite.Cursor.Written;
import dev.stubsmith.sources.JavaText;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Decides which claims about a file are written, and where. */
final class FilePlan {
  /** What may differ between two spellings of one annotation. */
  private static final Pattern SPELLING =
      Pattern.compile("value\\s*=|[\\w.]+\\.(?=\\w+\\.class)|[\\s{}()]");

  private record Shared(int offset, Spot.Style style, Annotation annotation) {}

  private final String code;
  private final List<Placement> placements = new ArrayList<>();
  private final List<Skipped> skipped = new ArrayList<>();

  FilePlan(SourceFile file, Placer placer, AnnotationTypes types, Map<Claim, Symbol> claims) {
    code = JavaText.withoutComments(file.text());
    Map<Shared, List<Placement>> groups = new LinkedHashMap<>();
    Map<List<Object>, Annotation> unrepeatable = new HashMap<>();
    claims.forEach(
        (claim, symbol) -> {
          try {
            Annotation annotation = claim.annotation();
            AnnotationType type = types.of(annotation, symbol.element());
            Spot spot = placer.spotFor(claim.target(), symbol, type);
            if (isWritten(annotation, type, spot)) {
              return;
            }
            Annotation earlier =
                unrepeatable.putIfAbsent(
                    List.of(claim.member(), spot.offset(), spot.style(), annotation.type()),
                    annotation);
            if (!type.repeatable() && earlier != null && !earlier.equals(annotation)) {
              throw new Unplaceable(earlier + " goes there, and cannot be repeated");
            }
            groups
                .computeIfAbsent(
                    new Shared(spot.offset(), spot.style(), annotation), key -> new ArrayList<>())
                .add(new Placement(claim, spot));
          } catch (Unplaceable e) {
            skipped.add(new Skipped(claim, e.reason()));
          }
        });
    groups.values().forEach(this::placeIfUnanimous);
  }

  List<Placement> placements() {
    return placements;
  }

  List<Skipped> skipped() {
    return skipped;
  }

  /** What a person wrote stands, even where it says something else. */
  private boolean isWritten(Annotation annotation, AnnotationType type, Spot spot)
      throws Unplaceable {
    List<String> rivals = new ArrayList<>();
    for (Written written : spot.written()) {
      if (type.rivals().contains(written.simpleName())) {
        String source = JavaText.unescaped(code.substring(written.start(), written.end()));
        rivals.add(
            source.replaceFirst("^@[\\w.]*\\.(?!List)", "@").replaceAll("\\s+", " ").strip());
      }
    }
    String wanted = SPELLING.matcher(JavaText.unescaped(annotation.toString())).replaceAll("");
    if (rivals.stream().anyMatch(rival -> SPELLING.matcher(rival).replaceAll("").equals(wanted))) {
      return true;
    }
    if (type.repeatable()) {
      // Another of its kind is about something else, unless they stand in a container.
      rivals.removeIf(rival -> rival.startsWith("@" + annotation.simpleName() + "("));
    }
    if (!rivals.isEmpty()) {
      throw new Unplaceable(rivals.get(0) + " is written there already");
    }
    return false;
  }

  private void placeIfUnanimous(List<Placement> group) {
    long members = group.stream().map(placement -> placement.claim().member()).distinct().count();
    if (members >= group.get(0).spot().sharers()) {
      placements.addAll(group);
    } else {
      String reason = "it shares its declaration with members that the annotation is not about";
      group.forEach(placement -> skipped.add(new Skipped(placement.claim(), reason)));
    }
  }
}
