package dev.stubsmith.testing;

import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The annotations that fixtures expect. A line or block comment {@code [MODE] => ANNOTATIONS}
 * stands where the annotations would, and lists all that its declaration must get in that mode:
 *
 * <pre>
 * // => &#64;WritesFields("count")
 * // stock open => nothing
 * void add(/* => &#64;NonNegative *&#47; int amount)
 * </pre>
 *
 * <p>{@code (not new)} follows an annotation that is proved, but declared or inherited already.
 */
public final class ExpectedAnnotations {
  private static final String NOT_NEW = " (not new)";
  private static final Pattern MARK = Pattern.compile("([\\w ]*)=>(.*)", Pattern.DOTALL);
  private static final Pattern ANNOTATION =
      Pattern.compile("@\\w+(\\((\"(\\\\.|[^\"\\\\])*+\"|[^\")])*+\\))?( \\(not new\\))?");

  private record Mark(Comment comment, Mode mode, Place place, List<String> annotations) {}

  /** What one member should get, and what it got. Both lists are sorted. */
  public record Comparison(
      String position, Member member, List<String> expected, List<String> actual) {}

  private final SourceSet sources;
  private final List<Mark> marks = new ArrayList<>();

  ExpectedAnnotations(SourceSet sources) {
    this.sources = sources;
    for (SourceFile file : sources.files()) {
      PlaceIndex places = new PlaceIndex(file);
      for (Comment comment : Comment.allIn(file)) {
        Matcher mark = MARK.matcher(comment.body());
        if (mark.matches()) {
          marks.add(
              new Mark(
                  comment,
                  Mode.of(mark.group(1)),
                  places.after(comment),
                  parse(mark.group(2).strip(), comment)));
        }
      }
    }
  }

  private static List<String> parse(String list, Comment comment) {
    List<String> annotations = ANNOTATION.matcher(list).results().map(MatchResult::group).toList();
    if (!list.equals(annotations.isEmpty() ? "nothing" : String.join(" ", annotations))) {
      throw comment.error("expected annotations, or 'nothing'");
    }
    return annotations;
  }

  /** The modes that the comments name. */
  public List<Mode> modes() {
    return marks.stream().map(Mark::mode).distinct().toList();
  }

  /**
   * One comparison for each member with a comment in this mode. A claim that is not new counts only
   * at the very place of a comment.
   *
   * @param members those of the compiled sources, in the order of the class files
   */
  public List<Comparison> compare(
      Mode mode, List<Member> members, Collection<Claim> isNew, Collection<Claim> notNew) {
    Map<Member, List<Mark>> byMember = new LinkedHashMap<>();
    for (Mark mark : marks) {
      if (mark.mode().equals(mode)) {
        Member member =
            mark.place()
                .memberAmong(members)
                .orElseThrow(() -> mark.comment().error("not in the class files"));
        byMember.computeIfAbsent(member, unused -> new ArrayList<>()).add(mark);
      }
    }
    return byMember.entrySet().stream()
        .map(entry -> compare(entry.getKey(), entry.getValue(), isNew, notNew))
        .toList();
  }

  private static Comparison compare(
      Member member, List<Mark> marks, Collection<Claim> isNew, Collection<Claim> notNew) {
    List<String> expected = new ArrayList<>();
    for (Mark mark : marks) {
      mark.annotations().forEach(text -> expected.add(label(mark.place().parameter()) + text));
    }
    List<String> actual = new ArrayList<>();
    isNew.stream()
        .filter(claim -> claim.member().equals(member))
        .forEach(claim -> actual.add(label(parameter(claim)) + claim.annotation()));
    notNew.stream()
        .filter(claim -> claim.member().equals(member))
        .filter(
            claim -> marks.stream().anyMatch(mark -> mark.place().parameter() == parameter(claim)))
        .forEach(claim -> actual.add(label(parameter(claim)) + claim.annotation() + NOT_NEW));
    return new Comparison(
        marks.get(0).comment().position(),
        member,
        expected.stream().sorted().toList(),
        actual.stream().sorted().toList());
  }

  private static int parameter(Claim claim) {
    return switch (claim.target().kind()) {
      case CLASS, FIELD, METHOD, RETURN -> Place.MEMBER;
      case RECEIVER -> Place.RECEIVER;
      case PARAMETER -> claim.target().parameter();
    };
  }

  private static String label(int parameter) {
    return switch (parameter) {
      case Place.MEMBER -> "";
      case Place.RECEIVER -> "receiver: ";
      default -> "parameter " + parameter + ": ";
    };
  }

  /** The sources with the default mode's new annotations in place of their comments. */
  public SourceSet writtenIn() {
    return new SourceSet(sources.files().stream().map(this::writtenIn).toList());
  }

  private SourceFile writtenIn(SourceFile file) {
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Mark mark : marks) {
      if (mark.comment().file().equals(file) && mark.mode().equals(Mode.DEFAULT)) {
        text.append(file.text(), copied, mark.comment().start());
        mark.annotations().stream()
            .filter(one -> !one.endsWith(NOT_NEW))
            .forEach(one -> text.append(one).append(' '));
        copied = mark.comment().end();
      }
    }
    return file.withText(text + file.text().substring(copied));
  }
}
