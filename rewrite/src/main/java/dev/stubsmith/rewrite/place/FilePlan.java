package dev.stubsmith.rewrite.place;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.rewrite.parse.SourceSymbol;
import dev.stubsmith.rewrite.parse.TokenCursor.WrittenAnnotation;
import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The placements for one source file. It leaves out claims that are already written, that conflict
 * with an existing annotation, or that would also apply to other members.
 */
public final class FilePlan {
  /** What may differ between two spellings of one annotation. */
  private static final Pattern SPELLING =
      Pattern.compile("value\\s*=|[\\w.]+\\.(?=\\w+\\.class)|[\\s{}()]");

  private record Shared(int offset, InsertionPoint.Style style, Annotation annotation) {}

  private final String code;
  private final List<Placement> placements = new ArrayList<>();
  private final List<UnplacedClaim> skipped = new ArrayList<>();

  public FilePlan(
      SourceFile file,
      ClaimPlacer placer,
      AnnotationTypeLookup types,
      Map<Claim, SourceSymbol> claims) {
    code = JavaText.withoutComments(file.text());
    Map<Shared, List<Placement>> groups = new LinkedHashMap<>();
    Map<List<Object>, Annotation> unrepeatable = new HashMap<>();
    claims.forEach(
        (claim, symbol) -> {
          try {
            Annotation annotation = claim.annotation();
            AnnotationTypeInfo type = types.of(annotation, symbol.element());
            InsertionPoint point = placer.pointFor(claim.target(), symbol, type);
            Set<String> foreign =
                ForeignAnnotations.namesAt(symbol.element(), claim.target(), annotation);
            if (isWritten(annotation, type, point, foreign)) {
              return;
            }
            Annotation earlier =
                unrepeatable.putIfAbsent(
                    List.of(claim.member(), point.offset(), point.style(), annotation.type()),
                    annotation);
            if (!type.repeatable() && earlier != null && !earlier.equals(annotation)) {
              throw new UnplaceableException(earlier + " goes there, and cannot be repeated");
            }
            groups
                .computeIfAbsent(
                    new Shared(point.offset(), point.style(), annotation), key -> new ArrayList<>())
                .add(new Placement(claim, point));
          } catch (UnplaceableException e) {
            skipped.add(new UnplacedClaim(claim, e.reason()));
          }
        });
    groups.values().forEach(this::placeIfClaimedForAll);
  }

  public List<Placement> placements() {
    return placements;
  }

  public List<UnplacedClaim> skipped() {
    return skipped;
  }

  /**
   * Whether the annotation is there already. Throws if a conflicting one is, since existing
   * annotations are never replaced.
   */
  private boolean isWritten(
      Annotation annotation, AnnotationTypeInfo type, InsertionPoint point, Set<String> foreign)
      throws UnplaceableException {
    List<String> conflicting = new ArrayList<>();
    for (WrittenAnnotation written : point.written()) {
      if (type.conflicting().contains(written.simpleName())
          && !foreign.contains(written.simpleName())) {
        String source = JavaText.unescaped(code.substring(written.start(), written.end()));
        conflicting.add(
            source.replaceFirst("^@[\\w.]*\\.(?!List)", "@").replaceAll("\\s+", " ").strip());
      }
    }
    String wanted = SPELLING.matcher(JavaText.unescaped(annotation.toString())).replaceAll("");
    if (conflicting.stream()
        .anyMatch(other -> SPELLING.matcher(other).replaceAll("").equals(wanted))) {
      return true;
    }
    if (type.repeatable()) {
      // Another of its kind is about something else, unless they stand in a container.
      conflicting.removeIf(other -> other.startsWith("@" + annotation.simpleName() + "("));
    }
    if (!conflicting.isEmpty()) {
      throw new UnplaceableException(conflicting.get(0) + " is written there already");
    }
    return false;
  }

  private void placeIfClaimedForAll(List<Placement> group) {
    long members = group.stream().map(placement -> placement.claim().member()).distinct().count();
    if (members >= group.get(0).point().sharers()) {
      placements.addAll(group);
    } else {
      String reason = "it shares its declaration with members that the annotation is not about";
      group.forEach(placement -> skipped.add(new UnplacedClaim(placement.claim(), reason)));
    }
  }
}
