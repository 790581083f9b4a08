package dev.stubsmith.rewrite.parse;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.rewrite.parse.SourceDeclaration.DeclarationKind;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import spoon.compiler.Environment;
import spoon.compiler.builder.JDTBuilderImpl;
import spoon.reflect.cu.SourcePosition;
import spoon.reflect.cu.position.CompoundSourcePosition;
import spoon.reflect.declaration.CtCompilationUnit;
import spoon.reflect.declaration.CtConstructor;
import spoon.reflect.declaration.CtElement;
import spoon.reflect.declaration.CtField;
import spoon.reflect.declaration.CtMethod;
import spoon.reflect.declaration.CtNamedElement;
import spoon.reflect.declaration.CtType;
import spoon.reflect.declaration.CtTypeMember;
import spoon.reflect.declaration.CtTypeParameter;
import spoon.reflect.factory.Factory;
import spoon.reflect.factory.FactoryImpl;
import spoon.reflect.visitor.filter.TypeFilter;
import spoon.support.DefaultCoreFactory;
import spoon.support.StandardEnvironment;
import spoon.support.compiler.VirtualFile;
import spoon.support.compiler.jdt.JDTBasedSpoonCompiler;

/** Finds declarations and their positions with Spoon. */
public final class SpoonParser {
  /** Spoon's model is large, so it holds only so many files at a time. */
  private static final int BATCH = 200;

  /** Up to the first digit, which as 5 instead of D gives a CJK letter. */
  private static final Pattern SURROGATE_ESCAPE = Pattern.compile("(\\\\u+)[dD](?=[89a-fA-F])");

  private final SourceOptions options;

  public SpoonParser(SourceOptions options) {
    this.options = options;
  }

  /** The declarations of each file that Spoon can parse. */
  public Map<SourceFile, FileDeclarations> declarationsIn(List<SourceFile> files) {
    Map<SourceFile, FileDeclarations> byFile = new HashMap<>();
    for (int from = 0; from < files.size(); from += BATCH) {
      parseWhatCanBe(files.subList(from, Math.min(files.size(), from + BATCH)), byFile);
    }
    return byFile;
  }

  /** One file that crashes Spoon must not cost the others their annotations. */
  private void parseWhatCanBe(List<SourceFile> files, Map<SourceFile, FileDeclarations> byFile) {
    try {
      parse(files, byFile);
    } catch (RuntimeException | AssertionError | StackOverflowError crash) {
      if (files.size() > 1) {
        parseWhatCanBe(files.subList(0, files.size() / 2), byFile);
        parseWhatCanBe(files.subList(files.size() / 2, files.size()), byFile);
      }
    }
  }

  private void parse(List<SourceFile> files, Map<SourceFile, FileDeclarations> byFile) {
    Factory factory = new FactoryImpl(new DefaultCoreFactory(), environment());
    JDTBasedSpoonCompiler compiler = new JDTBasedSpoonCompiler(factory);
    Map<String, SourceFile> byName = new HashMap<>();
    for (SourceFile file : files) {
      String name = byName.size() + "/" + file.name();
      byName.put(name, file);
      // Comments are what Spoon most often counts into a position.
      compiler.addInputSource(
          new VirtualFile(withinBasicPlane(JavaText.withoutComments(file.text())), name));
    }
    compiler.build(new Arguments(options));
    // The units do not list the implicit class of a compact source file, so the search starts from
    // the model.
    IdentityHashMap<CtCompilationUnit, List<SourceDeclaration>> byUnit = new IdentityHashMap<>();
    for (CtTypeMember member :
        factory.getModel().getElements(new TypeFilter<>(CtTypeMember.class))) {
      declarationOf(member)
          .ifPresent(
              found ->
                  byUnit
                      .computeIfAbsent(
                          member.getPosition().getCompilationUnit(), unit -> new ArrayList<>())
                      .add(found));
    }
    Map<String, ? extends CtCompilationUnit> units = factory.CompilationUnit().getMap();
    units.forEach(
        (name, unit) ->
            byFile.put(
                Objects.requireNonNull(byName.get(name)),
                new FileDeclarations(byUnit.getOrDefault(unit, List.of()))));
  }

  /**
   * The text with a letter for each half of a character beyond U+FFFF. Spoon checks names by
   * halves, and so refuses those characters.
   */
  static String withinBasicPlane(String text) {
    return SURROGATE_ESCAPE
        .matcher(
            text.chars()
                .map(c -> Character.isSurrogate((char) c) ? c - 0x8000 : c)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append))
        .replaceAll("$15");
  }

  private Environment environment() {
    Environment environment = new StandardEnvironment();
    environment.setLevel("OFF");
    environment.setNoClasspath(true);
    environment.setCommentEnabled(false);
    environment.disableConsistencyChecks();
    environment.setComplianceLevel(Arguments.levelOf(options));
    // Spoon reads constants by reflection, which would run the static initialisers of the user's
    // classes.
    environment.setInputClassLoader(ClassLoader.getPlatformClassLoader());
    return environment;
  }

  private static Optional<SourceDeclaration> declarationOf(CtTypeMember member) {
    if (member instanceof CtType<?> type
        && !(type instanceof CtTypeParameter)
        && !type.isAnonymous()) {
      return at(member, DeclarationKind.CLASS, nameOf(type), List.of());
    } else if (member instanceof CtMethod<?> method) {
      return at(member, DeclarationKind.METHOD, method.getSimpleName(), method.getParameters());
    } else if (member instanceof CtConstructor<?> constructor) {
      return at(
          member,
          DeclarationKind.CONSTRUCTOR,
          "<init>",
          constructor.isCompactConstructor() ? List.of() : constructor.getParameters());
    } else if (member instanceof CtField<?> field) {
      return at(member, DeclarationKind.VARIABLE, field.getSimpleName(), List.of());
    }
    return Optional.empty();
  }

  /** Spoon puts a number before the name of a local class. */
  private static String nameOf(CtType<?> type) {
    return type.getSimpleName().replaceFirst("^\\d+", "");
  }

  private static Optional<SourceDeclaration> at(
      CtElement element,
      DeclarationKind kind,
      String name,
      Collection<? extends CtNamedElement> variables) {
    SourcePosition position = element.getPosition();
    if (element.isImplicit() || !(position instanceof CompoundSourcePosition parts)) {
      return Optional.empty();
    }
    List<SourceDeclaration> parameters =
        variables.stream()
            .flatMap(
                each ->
                    at(each, DeclarationKind.VARIABLE, each.getSimpleName(), List.of()).stream())
            .toList();
    return parameters.size() < variables.size()
        ? Optional.empty()
        : Optional.of(
            new SourceDeclaration(
                kind, name, position.getSourceStart(), parts.getNameStart(), parameters));
  }

  /** The Eclipse compiler's arguments. Spoon's own would copy each file to a temporary one. */
  private static final class Arguments extends JDTBuilderImpl {
    private final SourceOptions options;

    Arguments(SourceOptions options) {
      this.options = options;
    }

    static int levelOf(SourceOptions options) {
      int release = Objects.requireNonNullElse(options.release(), Runtime.version().feature());
      // What the running JDK previews is at best part of a later version.
      return options.languageFlags().contains("--enable-preview")
          ? 25
          : Math.max(8, Math.min(release, 25));
    }

    @Override
    public String[] build() {
      String classPath =
          options.classPath().stream()
              .filter(Files::exists)
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      // The compiler insists on a file name, but Spoon then hands it the texts.
      return new String[] {
        "-" + levelOf(options),
        "-proc:none",
        "-noExit",
        "-proceedOnError",
        "-cp",
        classPath,
        "Unread.java"
      };
    }
  }
}
