package dev.stubsmith.sources.outline;

import com.sun.source.tree.AnnotatedTypeTree;
import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names and the kinds of syntax that occur in some trees. */
final class Mentions extends TreeScanner<Void, Void> {
  final Set<String> identifiers = new HashSet<>();

  /** Those within annotations, and the words of their strings, which may be expressions. */
  final Set<String> inAnnotations = new HashSet<>();

  /** The simple names of the classes that are extended or implemented. */
  final Set<String> extended = new HashSet<>();

  /** Each class's name with those of its supertypes. */
  final List<String> declared = new ArrayList<>();

  final Set<Tree.Kind> kinds = EnumSet.noneOf(Tree.Kind.class);
  private int annotationDepth;

  private Mentions() {}

  static Mentions in(List<? extends Tree> trees) {
    Mentions mentions = new Mentions();
    mentions.scan(trees, null);
    return mentions;
  }

  static List<Tree> supertypesOf(ClassTree type) {
    List<Tree> supertypes = new ArrayList<>(type.getImplementsClause());
    Optional.ofNullable(type.getExtendsClause()).ifPresent(supertypes::add);
    return supertypes;
  }

  /** The last identifier of a type's name, without its annotations and arguments. */
  static String simpleNameOf(Tree type) {
    if (type instanceof ParameterizedTypeTree generic) {
      return simpleNameOf(generic.getType());
    } else if (type instanceof AnnotatedTypeTree annotated) {
      return simpleNameOf(annotated.getUnderlyingType());
    }
    return type instanceof MemberSelectTree path
        ? path.getIdentifier().toString()
        : type.toString();
  }

  @Override
  public Void scan(@Nullable Tree tree, Void unused) {
    if (tree == null) {
      return null;
    }
    kinds.add(tree.getKind());
    if (tree instanceof IdentifierTree identifier) {
      add(identifier.getName());
    } else if (tree instanceof MemberSelectTree select) {
      add(select.getIdentifier());
    } else if (tree instanceof MemberReferenceTree reference) {
      add(reference.getName());
    } else if (tree instanceof MethodTree method) {
      add(method.getName());
    } else if (tree instanceof ClassTree type) {
      add(type.getSimpleName());
      supertypesOf(type).forEach(supertype -> extended.add(simpleNameOf(supertype)));
      declared.add(type.getSimpleName() + " " + supertypesOf(type));
    } else if (tree instanceof NewClassTree creation && creation.getClassBody() != null) {
      extended.add(simpleNameOf(creation.getIdentifier()));
    } else if (annotationDepth > 0
        && tree instanceof LiteralTree literal
        && literal.getValue() instanceof String text) {
      DeclarationOutline.wordsIn(text).forEach(this::add);
    }
    int entered = tree instanceof AnnotationTree ? 1 : 0;
    annotationDepth += entered;
    super.scan(tree, null);
    annotationDepth -= entered;
    return null;
  }

  private void add(CharSequence name) {
    identifiers.add(name.toString());
    if (annotationDepth > 0) {
      inAnnotations.add(name.toString());
    }
  }
}
