package dev.stubsmith.core.apply;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.core.build.BuildModule;
import dev.stubsmith.sources.SourceFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Inserts text into a POM, a Gradle script or a module declaration, and changes nothing else in it.
 */
final class BuildFileEditor {
  /** This shrinker fails on an annotation whose class is not among those of the run time. */
  private static final Pattern R8 = Pattern.compile("com\\.android\\.tools[.:]r8|>r8<");

  private static final Pattern MARKUP =
      Pattern.compile(
          "(?s)<!--.*?-->|<!\\[CDATA\\[.*?]]>|<[?!].*?>|<(/?)([\\w.:-]+)(?:\"[^\"]*\"|'[^']*'|[^'\">])*?(/?)>");

  private BuildFileEditor() {}

  /** As Latin-1, which keeps every byte whatever the encoding is. A missing script is empty. */
  static SourceFile read(Path file) {
    Path here = Path.of("").toAbsolutePath();
    try {
      String text = Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "";
      return new SourceFile(
          file,
          (file.startsWith(here) ? here.relativize(file) : file).toString(),
          String.valueOf(file.getFileName()),
          StandardCharsets.ISO_8859_1,
          false,
          text);
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }

  /**
   * The text with a dependency for compiling only, unless the module runs R8; empty if a person has
   * to decide.
   */
  static Optional<String> withDependency(SourceFile file, BuildModule module, String coordinates) {
    String text = file.text();
    if (text.indexOf('\0') >= 0) {
      return Optional.empty();
    }
    return file.name().matches(".*\\.(gradle|kts)")
        ? Optional.of(text + gradleBlock(file, module, coordinates))
        : inPom(text, coordinates.split(":", -1));
  }

  private static String gradleBlock(SourceFile script, BuildModule module, String coordinates) {
    String role = R8.matcher(script.text()).find() ? "Implementation" : "CompileOnly";
    String configuration =
        module.sourceSet().equals("main")
            ? Character.toLowerCase(role.charAt(0)) + role.substring(1)
            : module.sourceSet() + role;
    // Kotlin has a function for a configuration only if the same script applies its plugin.
    String call = script.name().endsWith(".kts") ? "\"" + configuration + "\"" : configuration;
    String block = "dependencies {\n    " + call + "(\"" + coordinates + "\")\n}\n";
    String text = script.text();
    boolean hasRepository =
        text.contains("repositories")
            || mentionsRepositoriesAbove(module.buildFile())
            || module.dependencies().compile().stream()
                .anyMatch(jar -> jar.toString().contains("modules-2"));
    String gap = text.isEmpty() ? "" : text.endsWith("\n") ? "\n" : "\n\n";
    return (gap + (hasRepository ? "" : "repositories {\n    mavenCentral()\n}\n\n") + block)
        .replace("\n", SourceLines.separatorAt(text, 0));
  }

  /**
   * Whether the build's settings, or a script that may configure this project from above, names
   * any.
   */
  private static boolean mentionsRepositoriesAbove(Path script) {
    for (Path folder = script.getParent(); folder != null; folder = folder.getParent()) {
      String build =
          read(folder.resolve("build.gradle")).text()
              + read(folder.resolve("build.gradle.kts")).text();
      String settings =
          read(folder.resolve("settings.gradle")).text()
              + read(folder.resolve("settings.gradle.kts")).text();
      if (settings.contains("dependencyResolutionManagement")
          || (build.contains("repositories")
              && build.matches("(?s).*(allprojects|subprojects|configure\\().*"))) {
        return true;
      }
      if (!settings.isEmpty()) {
        break;
      }
    }
    return false;
  }

  private static Optional<String> inPom(String text, String[] coordinates) {
    Map<String, Integer> tags = topLevelTags(text);
    Integer end = tags.get("/dependencies");
    if (!tags.containsKey("/project")
        || (tags.containsKey("dependencies") && end == null)
        || (end != null
            && text.substring(tags.getOrDefault("dependencies", 0), end)
                .contains(">" + coordinates[1] + "<"))) {
      // It is there with another scope, or the list is an empty element.
      return Optional.empty();
    }
    String step = SourceLines.indentAt(text, tags.getOrDefault("artifactId", 0));
    String dependency =
        """
        \t\t<dependency>
        \t\t\t<groupId>%s</groupId>
        \t\t\t<artifactId>%s</artifactId>
        \t\t\t<version>%s</version>
        \t\t\t<scope>%s</scope>
        \t\t</dependency>
        """
            .formatted(
                coordinates[0],
                coordinates[1],
                coordinates[2],
                R8.matcher(text).find() ? "compile" : "provided");
    int at = end != null ? end : tags.getOrDefault("build", tags.getOrDefault("/project", 0));
    String lines =
        end != null ? dependency : "\t<dependencies>\n" + dependency + "\t</dependencies>\n";
    return Optional.of(insertLines(text, at, lines.replace("\t", step.isEmpty() ? "  " : step)));
  }

  /** Where the tags of the root and its children start; a closing tag's name has its slash. */
  private static Map<String, Integer> topLevelTags(String xml) {
    Map<String, Integer> tags = new HashMap<>();
    int depth = 0;
    for (Matcher tag = MARKUP.matcher(xml); tag.find(); ) {
      if (tag.group(2) != null) {
        boolean closes = !tag.group(1).isEmpty();
        depth -= closes ? 1 : 0;
        if (depth <= 1) {
          tags.put(tag.group(1) + tag.group(2), tag.start());
        }
        depth += closes || !tag.group(3).isEmpty() ? 0 : 1;
      }
    }
    return tags;
  }

  /** A module declaration with one more directive, at its end. */
  static String withDirective(String text, String directive) {
    String code = JavaText.skeleton(text);
    int last = code.lastIndexOf(';');
    String indent =
        last > code.lastIndexOf('{') ? SourceLines.indentAt(text, firstDirective(code)) : "";
    return insertLines(
        text, code.lastIndexOf('}'), (indent.isEmpty() ? "  " : indent) + directive + "\n");
  }

  private static int firstDirective(String code) {
    return code.length() - code.substring(code.lastIndexOf('{') + 1).stripLeading().length();
  }

  /** Puts whole lines before an offset: above its line, if nothing precedes it there. */
  private static String insertLines(String text, int offset, String lines) {
    int start = SourceLines.startOf(text, offset);
    boolean alone = text.substring(start, offset).isBlank();
    String inserted =
        (alone ? lines : "\n" + lines).replace("\n", SourceLines.separatorAt(text, offset));
    return TextEdit.applyAll(text, List.of(new TextEdit(alone ? start : offset, inserted)));
  }
}
