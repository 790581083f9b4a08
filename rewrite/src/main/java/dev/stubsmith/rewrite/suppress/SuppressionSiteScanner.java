package dev.stubsmith.rewrite.suppress;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.PatternTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.rewrite.suppress.SuppressionSite.SuppressionString;
import dev.stubsmith.rewrite.suppress.SuppressionSite.WrittenSuppression;
import dev.stubsmith.sources.Javac;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the {@link SuppressionSite}s of source files with javac's parser. */
public final class SuppressionSiteScanner extends TreePathScanner<@Nullable Void, @Nullable Void> {
  private static final Set<String> NAMES = Set.of("SuppressWarnings", "java.lang.SuppressWarnings");

  private final CompilationUnitTree unit;
  private final SourcePositions positions;
  private final SortedMap<Integer, SuppressionSite> sites = new TreeMap<>();

  private final boolean shadowed;

  private SuppressionSiteScanner(
      CompilationUnitTree unit, SourcePositions positions, boolean shadowed) {
    this.shadowed = shadowed;
    this.unit = unit;
    this.positions = positions;
  }

  /**
   * The sites of each file, by the file's name; in the order of their starts, so outer ones first.
   */
  public static Map<String, List<SuppressionSite>> scan(
      SourceSet sources, SourceOptions options, Scratch scratch) {
    Map<String, List<SuppressionSite>> byFile = new HashMap<>();
    if (sources.compilationUnits().isEmpty()) {
      return byFile;
    }
    try (Javac javac = new Javac(sources, options, scratch.newFolder("parsed"))) {
      SourcePositions positions = Trees.instance(javac.task()).getSourcePositions();
      for (CompilationUnitTree unit : javac.task().parse()) {
        SuppressionSiteScanner scanner =
            new SuppressionSiteScanner(unit, positions, importsAnother(javac.fileOf(unit)));
        scanner.scan(unit, null);
        byFile.putIfAbsent(javac.fileOf(unit).name(), List.copyOf(scanner.sites.values()));
      }
    } catch (IOException e) {
      throw InputException.cannot("read", "the sources", e);
    }
    return byFile;
  }

  /** Whether the file's simple name for the annotation means another one, such as FindBugs's. */
  static boolean importsAnother(SourceFile file) {
    return Pattern.compile("\\bimport\\s+(?!java\\.lang\\.)[\\w.]+\\.SuppressWarnings\\s*;")
        .matcher(JavaText.skeleton(file.text()))
        .find();
  }

  @Override
  public @Nullable Void visitClass(ClassTree tree, @Nullable Void unused) {
    if (!tree.getSimpleName().isEmpty()) {
      add(tree, tree.getModifiers(), false, List.of());
    }
    return super.visitClass(tree, null);
  }

  @Override
  public @Nullable Void visitMethod(MethodTree tree, @Nullable Void unused) {
    add(tree, tree.getModifiers(), false, List.of());
    return super.visitMethod(tree, null);
  }

  @Override
  public @Nullable Void visitVariable(VariableTree tree, @Nullable Void unused) {
    Tree parent = getCurrentPath().getParentPath().getLeaf();
    // A lambda's parameter may have no type to annotate, and a receiver takes only type
    // annotations.
    boolean annotatable =
        !(parent instanceof LambdaExpressionTree)
            && !(parent instanceof PatternTree)
            && tree.getNameExpression() == null
            && !isImplicitParameter(tree, parent);
    if (annotatable) {
      add(
          tree,
          tree.getModifiers(),
          parent instanceof MethodTree || parent instanceof CatchTree,
          parent instanceof ClassTree ? List.of(tree.getName().toString()) : List.of());
    }
    return super.visitVariable(tree, null);
  }

  /** A compact constructor's parameters have the positions of the record's components. */
  private boolean isImplicitParameter(VariableTree tree, Tree parent) {
    return parent instanceof MethodTree && startOf(tree) < startOf(parent);
  }

  private void add(Tree tree, ModifiersTree modifiers, boolean isParameter, List<String> fields) {
    if (startOf(tree) >= 0 && endOf(tree) > startOf(tree)) {
      sites.merge(
          startOf(tree),
          new SuppressionSite(startOf(tree), endOf(tree), isParameter, fields, written(modifiers)),
          SuppressionSiteScanner::join);
    }
  }

  private static SuppressionSite join(SuppressionSite first, SuppressionSite next) {
    List<String> fields = new ArrayList<>(first.fields());
    fields.addAll(next.fields());
    return new SuppressionSite(
        first.start(),
        Math.max(first.end(), next.end()),
        first.isParameter(),
        fields,
        first.written());
  }

  private Optional<WrittenSuppression> written(ModifiersTree modifiers) {
    for (AnnotationTree annotation : modifiers.getAnnotations()) {
      if (isJavas(annotation) && annotation.getArguments().size() == 1) {
        ExpressionTree argument = annotation.getArguments().get(0);
        ExpressionTree value =
            argument instanceof AssignmentTree named ? named.getExpression() : argument;
        List<? extends ExpressionTree> items =
            value instanceof NewArrayTree array ? array.getInitializers() : List.of(value);
        return Optional.of(
            new WrittenSuppression(
                startOf(value), endOf(value), items.stream().map(this::item).toList()));
      }
    }
    return Optional.empty();
  }

  private boolean isJavas(AnnotationTree annotation) {
    String name = annotation.getAnnotationType().toString();
    return NAMES.contains(name) && (name.contains(".") || !shadowed);
  }

  private SuppressionString item(ExpressionTree item) {
    String text =
        item instanceof LiteralTree literal && literal.getValue() instanceof String string
            ? string
            : "";
    return new SuppressionString(text, startOf(item), endOf(item));
  }

  private int startOf(Tree tree) {
    return (int) positions.getStartPosition(unit, tree);
  }

  private int endOf(Tree tree) {
    return (int) positions.getEndPosition(unit, tree);
  }
}
