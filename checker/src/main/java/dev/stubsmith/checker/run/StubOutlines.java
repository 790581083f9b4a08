package dev.stubsmith.checker.run;

import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.outline.ClassOutline;
import dev.stubsmith.sources.outline.DeclarationOutline;
import dev.stubsmith.sources.outline.FileOutline;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubFiles;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import dev.stubsmith.stubs.write.StubPath;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The outlines of the stubs of a checker run, from which a source file's view takes what bears on
 * it.
 */
final class StubOutlines {
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  /** Stubsmith's own stubs, class by class. */
  final List<ClassOutline> classes = new ArrayList<>();

  /** Of all the others, which seldom change, and which every file is taken to see. */
  final String others;

  /** Of all the stubs. */
  final String all;

  StubOutlines(List<Path> entries, ContentCache cache) {
    Fingerprint ofOthers = new Fingerprint("other stubs");
    Fingerprint ofAll = new Fingerprint("stubs");
    StubReader reader = new StubReader();
    for (Path entry : entries) {
      for (StubText text :
          Files.exists(entry) ? StubFiles.at(entry) : List.of(StubText.of("", entry.toString()))) {
        ofAll.add(text.text());
        if (text.path() == null || StubPath.isHandwritten(text)) {
          ofOthers.add(text.text());
        } else {
          classes.addAll(
              FileOutline.cached(
                      new Fingerprint("stub outline").add(text.text()).finish(),
                      cache,
                      () -> outline(reader.read(text)))
                  .classes());
        }
      }
      ofOthers.add("");
    }
    others = ofOthers.finish();
    all = ofAll.finish();
  }

  private static FileOutline outline(StubFile file) {
    List<ClassOutline> classes = new ArrayList<>();
    for (ClassStub type : file.classes().stream().flatMap(ClassStub::withNested).toList()) {
      List<DeclarationOutline> members = new ArrayList<>();
      for (Declaration member : type.members()) {
        if (!(member instanceof ClassStub)) {
          String name =
              member instanceof MethodStub method && method.isConstructor()
                  ? type.simpleName()
                  : member.name();
          members.add(
              declaration(
                  name,
                  textOf(member, file),
                  member,
                  file,
                  type.kind() == ClassStub.ClassKind.INTERFACE));
        }
      }
      boolean isAnnotated =
          !type.annotations().isEmpty()
              || !type.typeAnnotations().isEmpty()
              || textBeforeBody(type, file).contains("@");
      DeclarationOutline header =
          isAnnotated
              ? declaration(type.simpleName(), textBeforeBody(type, file), type, file, false)
              : new DeclarationOutline(type.simpleName(), "", Set.of(), Set.of(), false);
      classes.add(new ClassOutline(type.qualifiedName(), "", Set.of(), header, members));
    }
    return new FileOutline(Set.of(), false, classes, Set.of());
  }

  private static DeclarationOutline declaration(
      String name, String text, Declaration read, StubFile file, boolean implicit) {
    Set<String> words = DeclarationOutline.wordsIn(text);
    Fingerprint fingerprint = new Fingerprint(name).add(text);
    for (StubFile.Import imported : file.imports()) {
      String last = imported.name().substring(imported.name().lastIndexOf('.') + 1);
      if (last.equals("*") || words.contains(last)) {
        fingerprint.add(imported.name());
      }
    }
    Set<String> quoted = new HashSet<>(read instanceof ClassStub ? Set.of(name) : Set.of());
    QUOTED
        .matcher(text)
        .results()
        .forEach(string -> quoted.addAll(DeclarationOutline.wordsIn(string.group())));
    return new DeclarationOutline(name, fingerprint.finish(), words, quoted, implicit);
  }

  private static String textOf(Declaration declaration, StubFile file) {
    Span span = file.span(declaration);
    return file.source().text().substring(span.start(), span.end());
  }

  private static String textBeforeBody(ClassStub type, StubFile file) {
    Span span = file.span(type);
    int end =
        type.members().stream()
            .mapToInt(member -> file.span(member).start())
            .min()
            .orElse(span.end());
    return file.source().text().substring(span.start(), end).strip();
  }
}
