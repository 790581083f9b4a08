package dev.stubsmith.rewrite.parse;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.Descriptors;
import dev.stubsmith.sources.Javac;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Member;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** The sources' classes and members, by the names that javac gives them in class files. */
public final class SymbolTable {
  private static final Pattern NUMBERED = Pattern.compile("\\$\\d");

  private final Set<String> filesWithErrors = new HashSet<>();
  private final Elements elements;
  private final Trees trees;
  private final Descriptors descriptors;
  private final Map<Member, SourceSymbol> members = new HashMap<>();
  private final Map<String, Map<Member, SourceSymbol>> capturingConstructors = new HashMap<>();
  private final Map<Element, List<SourceSymbol>> writtenMembers = new HashMap<>();
  private final Map<SourceFile, List<TypeElement>> classesByFile = new HashMap<>();

  public SymbolTable(Javac javac) {
    JavacTask task = javac.task();
    elements = task.getElements();
    trees = Trees.instance(task);
    descriptors = new Descriptors(elements, task.getTypes(), /* marksUnresolved= */ true);
    Iterable<? extends CompilationUnitTree> units;
    try {
      units = task.parse();
      task.analyze();
    } catch (IOException e) {
      throw InputException.cannot("read", "the class path", e);
    }
    javac.errors().forEach(error -> filesWithErrors.add(error.file()));
    for (CompilationUnitTree unit : units) {
      new TreePathScanner<@Nullable Void, SourceFile>() {
        @Override
        public @Nullable Void visitClass(ClassTree tree, SourceFile file) {
          if (trees.getElement(getCurrentPath()) instanceof TypeElement type) {
            addClass(file, getCurrentPath(), type);
          }
          return super.visitClass(tree, file);
        }
      }.scan(unit, javac.fileOf(unit));
    }
  }

  public Elements elements() {
    return elements;
  }

  public TypeScope scopeOf(SourceFile file) {
    return new TypeScope(elements, classesByFile.getOrDefault(file, List.of()));
  }

  /** The members of a class that have text. */
  public List<SourceSymbol> membersOf(SourceSymbol owner) {
    return writtenMembers.getOrDefault(owner.element(), List.of());
  }

  public SourceSymbol find(Member member) throws UnplaceableException {
    SourceSymbol owner = members.get(Member.ofClass(member.className()));
    if (owner == null) {
      throw new UnplaceableException("its class is not among the sources");
    }
    if (NUMBERED.matcher(member.className()).find()
        && filesWithErrors.contains(owner.file().location())) {
      // javac passes over classes in code that it cannot resolve, and so numbers the later ones
      // differently.
      throw new UnplaceableException(
          "its class has no name, and its file compiles only with a processor");
    }
    Map<Member, SourceSymbol> capturing = capturingConstructors.get(member.className());
    SourceSymbol symbol =
        member.isConstructor() && capturing != null
            ? capturingConstructor(member, owner, capturing)
            : members.get(member);
    return symbol != null ? symbol : withGeneratedTypes(member, owner);
  }

  private SourceSymbol withGeneratedTypes(Member wanted, SourceSymbol owner)
      throws UnplaceableException {
    List<SourceSymbol> matches =
        membersOf(owner).stream()
            .filter(each -> each.element() instanceof ExecutableElement)
            .filter(each -> each.element().getSimpleName().contentEquals(wanted.name()))
            .filter(each -> descriptors.mayBe(each.element(), wanted.descriptor()))
            .toList();
    if (matches.size() != 1) {
      throw UnplaceableException.noSource();
    }
    return matches.get(0);
  }

  /** Its declared parameters may follow the outer instance, and come before captured variables. */
  private @Nullable SourceSymbol capturingConstructor(
      Member wanted, SourceSymbol owner, Map<Member, SourceSymbol> candidates)
      throws UnplaceableException {
    String outerInstance = "(" + descriptors.of(Descriptors.outerOf(owner.element()).asType());
    List<SourceSymbol> matches = new ArrayList<>();
    candidates.forEach(
        (candidate, symbol) -> {
          String declared =
              candidate.descriptor().substring(1, candidate.descriptor().indexOf(')'));
          if (wanted.descriptor().startsWith("(" + declared)
              || wanted.descriptor().startsWith(outerInstance + declared)) {
            matches.add(symbol);
          }
        });
    if (matches.size() > 1) {
      throw new UnplaceableException(
          "captured variables make its class's constructors hard to tell apart");
    }
    return matches.isEmpty() ? null : matches.get(0);
  }

  private void addClass(SourceFile file, TreePath path, TypeElement type) {
    SourcePositions positions = trees.getSourcePositions();
    CompilationUnitTree unit = path.getCompilationUnit();
    ClassTree tree = (ClassTree) path.getLeaf();
    int start = (int) positions.getStartPosition(unit, tree);
    SourceSymbol owner =
        new SourceSymbol(file, type, start, (int) positions.getEndPosition(unit, tree), null);
    members.put(Member.ofClass(descriptors.nameOf(type)), owner);
    classesByFile.computeIfAbsent(file, key -> new ArrayList<>()).add(type);
    for (Element member : type.getEnclosedElements()) {
      addMember(type, new SourceSymbol(file, member, 0, 0, owner));
    }
    int previousEnd = 0;
    for (Tree member : tree.getMembers()) {
      Element element = trees.getElement(new TreePath(path, member));
      int from = Math.max(previousEnd, (int) positions.getStartPosition(unit, member));
      int to = (int) positions.getEndPosition(unit, member);
      if (element != null && to > from) {
        SourceSymbol symbol = new SourceSymbol(file, element, from, to, owner);
        addMember(type, symbol);
        writtenMembers.computeIfAbsent(type, key -> new ArrayList<>()).add(symbol);
        previousEnd = to;
      }
    }
  }

  private void addMember(TypeElement type, SourceSymbol symbol) {
    Element element = symbol.element();
    if (element.getKind().isField() || element instanceof ExecutableElement) {
      Member member =
          new Member(
              descriptors.nameOf(type),
              element.getSimpleName().toString(),
              descriptors.of(element));
      members.put(member, symbol);
      if (member.isConstructor() && mayCapture(type)) {
        capturingConstructors
            .computeIfAbsent(member.className(), key -> new HashMap<>())
            .put(member, symbol);
      }
    }
  }

  private static boolean mayCapture(TypeElement type) {
    if (type.getKind() != ElementKind.CLASS || type.getModifiers().contains(Modifier.STATIC)) {
      return false;
    }
    return type.getNestingKind() == NestingKind.MEMBER
        ? mayCapture(Descriptors.outerOf(type))
        : type.getNestingKind() != NestingKind.TOP_LEVEL;
  }
}
