package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/**
 * The {@code includes} and {@code excludes} of a Maven plugin: Ant patterns, or {@code
 * %regex[...]}.
 */
final class PathPatterns {
  private static final Pattern PART = Pattern.compile("\\*\\*/|/\\*\\*$|\\*\\*|.");

  private final List<Pattern> includes;
  private final List<Pattern> excludes;

  PathPatterns(List<String> includes, List<String> excludes) {
    this.includes = includes.stream().map(PathPatterns::compile).toList();
    this.excludes = excludes.stream().map(PathPatterns::compile).toList();
  }

  /** Whether a path below a source root is included and not excluded. */
  boolean selects(Path relative) {
    String path = relative.toString().replace(File.separatorChar, '/');
    Predicate<Pattern> matches = pattern -> pattern.matcher(path).matches();
    return (includes.isEmpty() || includes.stream().anyMatch(matches))
        && excludes.stream().noneMatch(matches);
  }

  private static Pattern compile(String pattern) {
    if (pattern.startsWith("%regex[") && pattern.endsWith("]")) {
      try {
        return Pattern.compile(pattern.substring("%regex[".length(), pattern.length() - 1));
      } catch (PatternSyntaxException e) {
        throw new InputException("a POM has the malformed pattern " + pattern, e);
      }
    }
    String ant = pattern.replace('\\', '/').replaceFirst("/$", "/**");
    return Pattern.compile(
        PART.matcher(ant)
            .results()
            .map(
                part ->
                    switch (part.group()) {
                      case "**/" -> "(?:.*/)?";
                      case "/**" -> "(?:/.*)?";
                      case "**" -> ant.equals("**") ? ".*" : "[^/]*";
                      case "*" -> "[^/]*";
                      case "?" -> "[^/]";
                      default -> Pattern.quote(part.group());
                    })
            .collect(Collectors.joining()));
  }
}
