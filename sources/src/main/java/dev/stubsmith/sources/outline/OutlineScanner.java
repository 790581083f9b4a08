package dev.stubsmith.sources.outline;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.Javac;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Makes the {@link FileOutline} of a parsed file. It needs no other file, and resolves no name. */
final class OutlineScanner {
  private static final Set<Tree.Kind> NEVER_CONSTANT =
      EnumSet.of(
          Tree.Kind.METHOD_INVOCATION,
          Tree.Kind.NEW_CLASS,
          Tree.Kind.NEW_ARRAY,
          Tree.Kind.LAMBDA_EXPRESSION,
          Tree.Kind.MEMBER_REFERENCE,
          Tree.Kind.SWITCH_EXPRESSION);

  private final CompilationUnitTree unit;
  private final List<ClassOutline> classes = new ArrayList<>();

  private OutlineScanner(CompilationUnitTree unit) {
    this.unit = unit;
  }

  /** A file with a syntax error gets what javac makes of it. */
  static Map<SourceFile, FileOutline> parse(List<SourceFile> files, SourceOptions options) {
    Map<SourceFile, FileOutline> outlines = new HashMap<>();
    try (Scratch scratch = new Scratch();
        Javac javac = new Javac(new SourceSet(files), options, scratch.newFolder("classes"))) {
      for (CompilationUnitTree unit : javac.task().parse()) {
        outlines.put(javac.fileOf(unit), new OutlineScanner(unit).outline());
      }
    } catch (IOException e) {
      throw InputException.cannot("parse", files.get(0), e);
    }
    return outlines;
  }

  private FileOutline outline() {
    String prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
    for (Tree declaration : unit.getTypeDecls()) {
      if (declaration instanceof ClassTree type) {
        addClass(type, prefix, "");
      }
    }
    Mentions all = Mentions.in(List.of(unit));
    return new FileOutline(
        all.identifiers,
        all.kinds.contains(Tree.Kind.LAMBDA_EXPRESSION)
            || all.kinds.contains(Tree.Kind.MEMBER_REFERENCE),
        classes,
        all.extended);
  }

  private void addClass(ClassTree type, String prefix, String outer) {
    String name = type.getSimpleName().toString();
    List<DeclarationOutline> members = new ArrayList<>();
    List<String> implied =
        new ArrayList<>(
            List.of(prefix, type.getKind().name(), "extends " + type.getExtendsClause()));
    List<Tree> header = new ArrayList<>(List.of(type.getModifiers()));
    for (Tree member : type.getMembers()) {
      if (member instanceof ClassTree nested) {
        addClass(nested, prefix + name + ".", name);
      } else if (member instanceof MethodTree method) {
        members.add(ofMethod(method, type));
      } else if (member instanceof VariableTree field) {
        members.add(ofField(field, type));
        if (type.getKind() == Tree.Kind.RECORD
            && !field.getModifiers().getFlags().contains(Modifier.STATIC)) {
          header.add(field);
        }
      }
    }
    // Whether it has state, and code that a default constructor runs; and whether it has that
    // constructor.
    implied.add(
        String.valueOf(
            type.getMembers().stream()
                .anyMatch(
                    member ->
                        member instanceof VariableTree field
                            && !field.getModifiers().getFlags().contains(Modifier.STATIC))));
    implied.add(String.valueOf(DefaultConstructors.runCodeIn(type)));
    header.addAll(type.getTypeParameters());
    header.addAll(Mentions.supertypesOf(type));
    header.addAll(type.getPermitsClause());
    if (type.getModifiers().getFlags().contains(Modifier.SEALED)) {
      // Without a permits clause, the subclasses are those of the same file.
      implied.add(Mentions.in(List.of(unit)).declared.toString());
    }
    Set<String> supertypes =
        Mentions.supertypesOf(type).stream()
            .map(Mentions::simpleNameOf)
            .collect(Collectors.toSet());
    classes.add(
        new ClassOutline(
            prefix + name,
            outer,
            supertypes,
            declaration(name, header, implied, List.of(), false),
            members));
  }

  private DeclarationOutline ofMethod(MethodTree method, ClassTree owner) {
    List<@Nullable Tree> parts =
        new ArrayList<>(
            Arrays.asList(
                method.getModifiers(),
                method.getReturnType(),
                method.getReceiverParameter(),
                method.getDefaultValue()));
    parts.addAll(method.getTypeParameters());
    parts.addAll(method.getParameters());
    parts.addAll(method.getThrows());
    List<String> implied = new ArrayList<>(List.of(method.getBody() == null ? ";" : "{}"));
    if (!method.getThrows().isEmpty()) {
      parts.addAll(ThrowStatements.classesMadeIn(method));
      implied.add("throws " + method.getThrows().size());
    }
    boolean isConstructor = method.getName().contentEquals("<init>");
    return declaration(
        (isConstructor ? owner.getSimpleName() : method.getName()).toString(),
        parts.stream().filter(Objects::nonNull).map(Objects::requireNonNull).toList(),
        implied,
        List.of(),
        method.getBody() == null && owner.getKind() != Tree.Kind.CLASS);
  }

  private DeclarationOutline ofField(VariableTree field, ClassTree owner) {
    ExpressionTree value = field.getInitializer();
    boolean isFinal =
        field.getModifiers().getFlags().contains(Modifier.FINAL)
            || owner.getKind() == Tree.Kind.INTERFACE
            || owner.getKind() == Tree.Kind.ANNOTATION_TYPE;
    boolean mayBeConstant =
        isFinal
            && value != null
            && Collections.disjoint(Mentions.in(List.of(value)).kinds, NEVER_CONSTANT);
    return declaration(
        field.getName().toString(),
        List.of(field.getModifiers(), field.getType()),
        List.of("field"),
        value != null && mayBeConstant ? List.of(value) : List.of(),
        owner.getKind() == Tree.Kind.ENUM);
  }

  private DeclarationOutline declaration(
      String name,
      List<? extends Tree> parts,
      List<String> implied,
      List<Tree> constant,
      boolean implicit) {
    Mentions mentions = Mentions.in(parts);
    Set<String> words = new HashSet<>(mentions.inAnnotations);
    words.addAll(Mentions.in(constant).identifiers);
    Fingerprint fingerprint = new Fingerprint(name).addAll(implied);
    Stream.concat(parts.stream(), constant.stream())
        .forEach(part -> fingerprint.add(part.toString()));
    // The imports decide what the names in it mean.
    for (ImportTree imported : unit.getImports()) {
      String last = Mentions.simpleNameOf(imported.getQualifiedIdentifier());
      if (last.equals("*") || mentions.identifiers.contains(last) || words.contains(last)) {
        fingerprint.add(imported.toString());
        if (imported.getQualifiedIdentifier() instanceof MemberSelectTree path) {
          mentions.identifiers.add(Mentions.simpleNameOf(path.getExpression()));
        }
      }
    }
    return new DeclarationOutline(
        name, fingerprint.finish(), mentions.identifiers, words, implicit);
  }
}
