package dev.stubsmith.sources.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which other files an edit makes stale. Each case is a text, and what replaces it. */
class SourceViewsTest {
  private static final List<String> FILES =
      List.of(
          "package p; public class Base { protected int size; void hook() {} }",
          "package p; import java.util.*; public class Shop extends Base { static final int MAX = Limits.TOP + 1; List<Item> items() { return null; } int total() { return 1; } }",
          "package p; public class Item { String name() { return \"\"; } int price() { return 2; } }",
          "package p; class Limits { static final int TOP = 3; static final Object LOCK = new Object(); }",
          "package p; interface Task { void run(int times); }",
          "package p; class Runner { static void start(Task task) {} }",
          "package p; class Lister { Object first(Shop shop) { return shop.items().get(0).name(); } }",
          "package p; class Counter { int most() { return Shop.MAX; } }",
          "package p; class Starter { void go() { Runner.start(n -> {}); } }",
          "package p; class Guarded { @Deprecated(since = \"#1.size\") void on(Shop shop) {} }");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "return 2;            | return 2 + 2;                   | ",
        "int price()          | /* cents */ int price()         | ",
        "int price()          | long price()                    | ",
        "new Object()         | new int[0]                      | ",
        "String name()        | Object name()                   | Lister",
        "String name()        | @Deprecated String name()       | Lister",
        "public class Item    | @Deprecated public class Item   | Lister Shop",
        "import java.util.*;  | import java.awt.List;           | Counter Guarded Lister",
        "TOP = 3              | TOP = 4                         | Counter Shop",
        "run(int times)       | run(long times)                 | Runner Starter",
        "void hook() {}       | void hook() {} void more() {}   | Shop",
        "protected int size   | protected long size             | Guarded Shop",
        "int total()          | void items(int n) {} int total()| Lister",
        "class Counter {      | class List {} class Counter {   | Lister Shop",
      })
  void anEditChangesTheViewsOfThoseThatCanSeeIt(
      String old, String replacement, @Nullable String stale) {
    List<String> edited = FILES.stream().map(text -> text.replace(old, replacement)).toList();
    assertThat(edited).isNotEqualTo(FILES);
    assertThat(staleAfter(edited, SourceViews.ViewOptions.COMPILER))
        .isEqualTo(stale == null ? "" : stale);
  }

  @Test
  void aNewSubclassIsSeenOnlyWhereSubtypesMatter() {
    List<String> more =
        Stream.concat(FILES.stream(), Stream.of("package p; class Gift extends Item {}")).toList();
    assertThat(staleAfter(more, SourceViews.ViewOptions.COMPILER)).isEmpty();
    assertThat(staleAfter(more, new SourceViews.ViewOptions(List.of(), false, true)))
        .isEqualTo("Item Lister Shop");
  }

  @Test
  void aDeletedFileIsMissed() {
    assertThat(
            staleAfter(
                FILES.stream().filter(text -> !text.contains("class Limits")).toList(),
                SourceViews.ViewOptions.COMPILER))
        .isEqualTo("Counter Shop");
  }

  /** The files whose text is as before, and whose view is not. */
  private static String staleAfter(List<String> edited, SourceViews.ViewOptions options) {
    Map<SourceFile, String> before = views(FILES, options);
    return views(edited, options).entrySet().stream()
        .filter(
            view ->
                before.containsKey(view.getKey())
                    && !view.getValue().equals(before.get(view.getKey())))
        .map(view -> view.getKey().name().replaceAll("p/|\\.java", ""))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  private static Map<SourceFile, String> views(
      List<String> texts, SourceViews.ViewOptions options) {
    List<SourceFile> files = SourceSet.ofTexts(texts.toArray(String[]::new)).files();
    List<FileOutline> outlines = FileOutline.of(files, SourceOptions.DEFAULT, ContentCache.NONE);
    SourceViews views = new SourceViews(files, outlines, options);
    return IntStream.range(0, files.size())
        .boxed()
        .collect(Collectors.toMap(files::get, i -> views.of(outlines.get(i))));
  }
}
