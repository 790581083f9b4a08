package dev.stubsmith.sources;

import java.util.ArrayList;
import java.util.List;

/** Advice that is appended to errors about reading or compiling sources. */
final class CompileHints {
  static final String LOCALE =
      "File names beyond ASCII need a UTF-8 locale, such as LC_ALL=C.UTF-8.";

  private CompileHints() {}

  /** Advice for javac's errors. */
  static String forErrors(List<CompileError> errors, SourceSet sources) {
    List<String> codes = errors.stream().map(CompileError::code).toList();
    List<String> hints = new ArrayList<>();
    if (codes.contains("compiler.err.duplicate.class")) {
      hints.add("Two files declare one class: give only the source roots that belong together.");
    }
    if (codes.stream().anyMatch(code -> code.contains("feature"))) {
      hints.add(
          "The code needs a later Java: check --release, or run Stubsmith on a JDK after "
              + Runtime.version().feature()
              + ".");
    }
    if (sources.files().stream().anyMatch(file -> file.text().contains("import lombok."))) {
      hints.add(
          "Annotation processors such as Lombok are not run: give the compiled classes, or the"
              + " Maven or Gradle project's folder.");
    }
    hints.add("If the code needs libraries, give them with -cp.");
    return String.join("\n", hints);
  }
}
