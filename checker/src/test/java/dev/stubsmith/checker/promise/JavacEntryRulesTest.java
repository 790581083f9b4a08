package dev.stubsmith.checker.promise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.util.List;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.tools.ToolProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules that inference and the checkers share, on the JDK's own classes. */
class JavacEntryRulesTest {
  private final JavacTask javac =
      (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, null, null, null, null);
  private final JavacEntryRules rules =
      new JavacEntryRules(
          javac.getElements(), javac.getTypes(), new CompiledClasses(javac.getTypes(), List.of()));
  private final TypeElement list = javac.getElements().getTypeElement("java.util.ArrayList");

  @ParameterizedTest
  @CsvSource({
    "size, java.util.ArrayList.size, true",
    "size, java.util.HashMap.size, false",
    "java.util.List.*, size, true",
    "java.util.List.*, java.util.ArrayList.*, true",
    "java.util.ArrayList.*, java.util.List.*, false",
    "java.util.ArrayList.*, modCount, false",
    "java.lang.Thread.*, java.lang.Thread.defaultUncaughtExceptionHandler, true",
    "java.lang.Object.*, int[], true",
    "java.util.List.*, Object[], false",
    "int[], long[], false",
  })
  void anEntryCoversOnlyWhatItCertainlyAllows(String wide, String narrow, boolean covers) {
    assertThat(rules.covers(rules.parse(wide, list), rules.parse(narrow, list))).isEqualTo(covers);
  }

  @ParameterizedTest
  @CsvSource({
    "java.util.ArrayList.*, true",
    "java.util.HashMap.*, false",
    "no.Such.modCount, true",
    "no.Such.size, false",
    "1, true"
  })
  void anEntryMayChangeMoreThanItCovers(String entry, boolean mayChange) {
    VariableElement modCount = rules.findField(list, "modCount");
    assertThat(rules.mayChangeField(rules.parse(entry, list), modCount, list.asType()))
        .isEqualTo(mayChange);
  }
}
