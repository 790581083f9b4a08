package dev.stubsmith.testing;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.stubsmith.sources.SourceFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** The declarations of one file by offset, from javac's parser. */
final class PlaceIndex extends TreePathScanner<@Nullable Void, String> {
  /** Keyed by the end of each declaration's modifiers and type. Empty for a local variable. */
  private final NavigableMap<Long, Optional<Place>> places = new TreeMap<>();

  private final Map<String, Integer> counts = new HashMap<>();
  private final SourcePositions positions;

  PlaceIndex(SourceFile file) {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("string:///Fixture.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return file.text();
          }
        };
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, null, List.of("-proc:none"), null, List.of(source));
    positions = Trees.instance(task).getSourcePositions();
    try {
      for (CompilationUnitTree unit : task.parse()) {
        scan(unit, unit.getPackageName() == null ? "" : unit.getPackageName() + ".");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The declaration whose name is the next after the comment. */
  Place after(Comment comment) {
    return Optional.ofNullable(places.ceilingEntry((long) comment.end()))
        .flatMap(Map.Entry::getValue)
        .orElseThrow(() -> comment.error("no class, field, method or parameter follows"));
  }

  @Override
  public @Nullable Void visitClass(ClassTree type, String outer) {
    Tree parent = getCurrentPath().getParentPath().getLeaf();
    String simple = type.getSimpleName().toString();
    String name;
    if (parent instanceof CompilationUnitTree) {
      name = outer + simple;
    } else if (parent instanceof ClassTree) {
      name = outer + "$" + simple;
    } else {
      name = outer + "$" + count(outer + "$" + simple) + simple;
    }
    add(type, type.getModifiers(), new Place(name, "", Place.NO_METHOD, Place.MEMBER));
    return super.visitClass(type, name);
  }

  @Override
  public @Nullable Void visitMethod(MethodTree method, String owner) {
    String name = method.getName().toString();
    Place place = new Place(owner, name, count(owner + "#" + name) - 1, Place.MEMBER);
    add(
        method,
        method.getReturnType() == null ? method.getModifiers() : method.getReturnType(),
        place);
    VariableTree receiver = method.getReceiverParameter();
    if (receiver != null) {
      add(receiver, receiver.getType(), place.withParameter(Place.RECEIVER));
    }
    int number = 0;
    for (VariableTree parameter : method.getParameters()) {
      add(parameter, parameter.getType(), place.withParameter(++number));
    }
    return super.visitMethod(method, owner);
  }

  @Override
  public @Nullable Void visitVariable(VariableTree variable, String owner) {
    boolean isField = getCurrentPath().getParentPath().getLeaf() instanceof ClassTree;
    Place field = new Place(owner, variable.getName().toString(), Place.NO_METHOD, Place.MEMBER);
    add(variable, variable.getType(), isField ? field : null);
    return super.visitVariable(variable, owner);
  }

  private int count(String name) {
    return counts.merge(name, 1, Integer::sum);
  }

  private void add(Tree declaration, @Nullable Tree beforeName, @Nullable Place place) {
    CompilationUnitTree unit = getCurrentPath().getCompilationUnit();
    long end = beforeName == null ? -1 : positions.getEndPosition(unit, beforeName);
    places.putIfAbsent(
        Math.max(positions.getStartPosition(unit, declaration), end), Optional.ofNullable(place));
  }
}
