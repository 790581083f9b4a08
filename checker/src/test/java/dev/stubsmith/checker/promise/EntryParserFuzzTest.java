package dev.stubsmith.checker.promise;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import dev.stubsmith.stubs.semantics.WriteEntry;
import java.util.List;
import java.util.regex.Pattern;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.Elements;
import javax.tools.ToolProvider;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** A class file or a stub may hold any text as an entry. None may crash the checker. */
class EntryParserFuzzTest {
  private static final String WORD = "(?!(int|class)(\\.|$))[a-zA-Zé$][\\w$é]*";
  private static final Pattern WELL_FORMED =
      Pattern.compile("(int|Object)\\[]|" + WORD + "(\\." + WORD + ")*(\\.\\*)?");

  private final JavacTask javac =
      (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, null, null, null, null);
  private final Elements elements = javac.getElements();
  private final TypeElement home = elements.getTypeElement("java.util.HashMap");

  @Provide
  Arbitrary<String> entries() {
    return Arbitraries.of(
            "java.util.HashMap",
            "java.util.Map",
            "Entry",
            "Node",
            "size",
            "Object",
            "int",
            "class",
            ".",
            ".",
            ".",
            "$",
            "$",
            "*",
            "[]",
            "1",
            "é",
            " ",
            "/",
            "<",
            "\ud800")
        .list()
        .ofMaxSize(5)
        .map(words -> String.join("", words));
  }

  @Property(seed = "20260103", tries = 4000)
  void anEntryIsMalformedExactlyIfItHasNoneOfTheForms(@ForAll("entries") String text) {
    WriteEntry<TypeElement, VariableElement> entry =
        new JavacEntryRules(
                elements, javac.getTypes(), new CompiledClasses(javac.getTypes(), List.of()))
            .parse(text, home);

    assertThat(entry instanceof WriteEntry.MalformedEntry)
        .isEqualTo(!WELL_FORMED.matcher(text).matches());
    if (entry instanceof WriteEntry.OneField<TypeElement, VariableElement> found) {
      assertThat("." + text).endsWith("." + found.field().getSimpleName());
    } else if (entry instanceof WriteEntry.StateOf<TypeElement, VariableElement> found) {
      assertThat(text.replace('$', '.')).isEqualTo(found.type().getQualifiedName() + ".*");
    }
  }
}
