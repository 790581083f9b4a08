package dev.stubsmith.core;

import dev.stubsmith.stubs.claim.Member;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The {@code --include} and {@code --exclude} patterns, which choose the members that get
 * annotations. The whole program is analysed either way.
 *
 * <p>A pattern is a package, a class or {@code Class#member}, and covers all within it; {@code *}
 * stands for any run of characters.
 */
public final class MemberFilter {
  public static final MemberFilter ALL = new MemberFilter(List.of(), List.of());

  private final List<Pattern> include;
  private final List<Pattern> exclude;

  public MemberFilter(List<String> include, List<String> exclude) {
    this.include = include.stream().map(MemberFilter::compile).toList();
    this.exclude = exclude.stream().map(MemberFilter::compile).toList();
  }

  private static Pattern compile(String glob) {
    String dotted = glob.replaceFirst("\\.java$", "").replace('/', '.').replace('$', '.');
    String regex =
        Arrays.stream(dotted.split("\\*+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*"));
    return Pattern.compile(regex + "([.#].*)?");
  }

  public boolean isEverything() {
    return include.isEmpty() && exclude.isEmpty();
  }

  /** Whether a member of the inputs is included and not excluded. */
  public boolean contains(Member member) {
    return (include.isEmpty() || matches(include, member)) && !excludes(member);
  }

  /** For a library's member, which the inputs need whatever is included. */
  public boolean excludes(Member member) {
    return matches(exclude, member);
  }

  private static boolean matches(List<Pattern> patterns, Member member) {
    if (patterns.isEmpty()) {
      return false;
    }
    String name =
        (member.isClass() ? member.className() : member.className() + "#" + member.name())
            .replace('$', '.');
    return patterns.stream().anyMatch(pattern -> pattern.matcher(name).matches());
  }
}
