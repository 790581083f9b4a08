package dev.stubsmith.checker.outline;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/**
 * javac's attributed syntax trees of a compilation, with queries about the code around a warning.
 * Not thread-safe.
 */
public final class AttributedSources implements AutoCloseable {
  private static final Set<Tree.Kind> LOOPS =
      EnumSet.of(
          Tree.Kind.FOR_LOOP,
          Tree.Kind.ENHANCED_FOR_LOOP,
          Tree.Kind.WHILE_LOOP,
          Tree.Kind.DO_WHILE_LOOP);

  private final StandardJavaFileManager files;
  private final Trees trees;
  private final SourcePositions positions;
  private final ElementMembers members;
  private final Map<String, CompilationUnitTree> units = new HashMap<>();
  private final Map<Warning, WarningContext> known = new HashMap<>();

  /** The sources must compile. */
  public AttributedSources(Compilation compilation) {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    files = javac.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
    List<String> options = new ArrayList<>(compilation.javacOptions());
    options.add("-proc:none");
    try {
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, compilation.classPath());
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      files.setLocationFromPaths(StandardLocation.ANNOTATION_PROCESSOR_PATH, List.of());
      var sources = files.getJavaFileObjectsFromPaths(compilation.files().keySet());
      JavacTask task =
          (JavacTask) javac.getTask(null, files, ignored -> {}, options, null, sources);
      for (CompilationUnitTree unit : task.parse()) {
        Path path = files.asPath(unit.getSourceFile());
        units.put(Objects.requireNonNull(compilation.files().get(path)), unit);
      }
      task.analyze();
      trees = Trees.instance(task);
      positions = trees.getSourcePositions();
      members = new ElementMembers(task.getElements(), task.getTypes());
    } catch (IOException e) {
      throw InputException.cannot("read", "the sources", e);
    }
  }

  /** Whether the member is a field whose value javac knows. */
  public boolean isConstant(Member member) {
    return members.find(member).orElse(null) instanceof VariableElement field
        && field.getConstantValue() != null;
  }

  /** The names of the methods that the declared type at a place has, inherited ones too. */
  public Set<String> methodsOfType(Member member, Target target) {
    return members.find(member).stream()
        .flatMap(element -> typeAt(element, target))
        .flatMap(members::methods)
        .map(method -> method.getSimpleName().toString())
        .collect(Collectors.toSet());
  }

  /** The type at a place on a member; empty for a part of a type. */
  public Optional<TypeMirror> typeOf(Member member, Target target) {
    return members.find(member).stream().flatMap(element -> typeAt(element, target)).findFirst();
  }

  private static Stream<TypeMirror> typeAt(Element element, Target target) {
    if (!target.typePath().isEmpty()) {
      return Stream.of();
    }
    if (!(element instanceof ExecutableElement method)) {
      return Stream.of(element.asType());
    }
    return switch (target.kind()) {
      case PARAMETER -> Stream.of(method.getParameters().get(target.parameter() - 1).asType());
      case RECEIVER -> Stream.ofNullable(method.getEnclosingElement()).map(Element::asType);
      default -> Stream.of(method.getReturnType());
    };
  }

  public WarningContext around(Warning warning) {
    return known.computeIfAbsent(warning, this::computeContext);
  }

  private WarningContext computeContext(Warning warning) {
    CompilationUnitTree unit = units.get(warning.file());
    List<TreePath> ancestors = unit == null ? List.of() : ancestorsAt(unit, warning.offset());
    if (ancestors.size() < 2) {
      return WarningContext.NONE;
    }
    TreePath focus = ancestors.get(ancestors.size() - 1);
    List<SymbolUse> uses = SymbolUseScanner.usesIn(body(ancestors), trees);
    SourceSlice slice =
        new SourceSlice(uses, SymbolUseScanner.stepOf(focus), horizon(ancestors, warning.offset()));
    List<Element> enclosing = ancestors.stream().<Element>flatMap(this::declaredAt).toList();
    boolean inMethod = enclosing.stream().anyMatch(ExecutableElement.class::isInstance);
    Stream<Element> siblings =
        enclosing.stream()
            .filter(TypeElement.class::isInstance)
            .<Element>flatMap(type -> type.getEnclosedElements().stream())
            .filter(member -> !inMethod || member.getKind().isField());
    return new WarningContext(
        members.withInherited(enclosing.stream()),
        parameters(enclosing, slice),
        named(slice.atFocus()),
        named(slice.feeding()),
        named(slice.feeding().filter(SymbolUse::isWrite)),
        named(slice.earlierCalls()),
        named(slice.interveningCalls()),
        members.withInherited(Stream.concat(uses.stream().map(SymbolUse::element), siblings)));
  }

  /** The trees that hold an offset, from the whole file inwards. */
  private List<TreePath> ancestorsAt(CompilationUnitTree unit, int offset) {
    List<TreePath> ancestors = new ArrayList<>(List.of(new TreePath(unit)));
    unit.accept(
        new TreeScanner<@Nullable Void, TreePath>() {
          @Override
          public @Nullable Void scan(@Nullable Tree tree, TreePath parent) {
            if (tree != null
                && parent.equals(ancestors.get(ancestors.size() - 1))
                && positions.getStartPosition(unit, tree) <= offset
                && offset < positions.getEndPosition(unit, tree)) {
              ancestors.add(new TreePath(parent, tree));
              tree.accept(this, ancestors.get(ancestors.size() - 1));
            }
            return null;
          }
        },
        ancestors.get(0));
    return ancestors;
  }

  /** The outermost method, field or initialiser; or the class, for a warning about its header. */
  private static TreePath body(List<TreePath> ancestors) {
    return ancestors.stream()
        .skip(1)
        .filter(path -> !(path.getLeaf() instanceof ClassTree))
        .findFirst()
        .orElse(ancestors.get(ancestors.size() - 1));
  }

  /**
   * The offset up to which code may run before the warning: the end of an enclosing loop, the end
   * of the method for a warning about the method itself, or else the warning's own.
   */
  private long horizon(List<TreePath> ancestors, int offset) {
    Stream<TreePath> loops =
        ancestors.stream().filter(path -> LOOPS.contains(path.getLeaf().getKind()));
    Stream<TreePath> method =
        Stream.of(ancestors.get(ancestors.size() - 1))
            .filter(path -> path.getLeaf() instanceof MethodTree);
    return Stream.concat(loops, method)
        .map(path -> positions.getEndPosition(path.getCompilationUnit(), path.getLeaf()))
        .findFirst()
        .orElse((long) offset);
  }

  private Stream<? extends Element> declaredAt(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree) {
      return members.abstractMethods(trees.getTypeMirror(path));
    }
    return tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree
        ? Stream.ofNullable(trees.getElement(path))
        : Stream.of();
  }

  private static Set<Integer> parameters(List<Element> enclosing, SourceSlice slice) {
    Set<Integer> numbers = new HashSet<>();
    for (Element element : enclosing) {
      if (element instanceof ExecutableElement method) {
        IntStream.rangeClosed(1, method.getParameters().size())
            .filter(number -> slice.involves(method.getParameters().get(number - 1)))
            .forEach(numbers::add);
      }
    }
    return numbers;
  }

  private Set<Member> named(Stream<SymbolUse> uses) {
    return members.withInherited(uses.map(SymbolUse::element).distinct());
  }

  @Override
  public void close() {
    try {
      files.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
