package dev.stubsmith.stubs.edit;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Target.TargetKind;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.Tokenizer;
import dev.stubsmith.stubs.write.StubPrinter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** Puts annotations, members and classes into a stub file, with the imports that they need. */
public final class StubInserter {
  private static final String INDENT = "  ";

  private final StubFile file;
  private final String text;
  private final Splices splices;
  private final AnnotationTypes types = AnnotationTypes.bundled();
  private final SortedSet<String> newImports = new TreeSet<>();
  private final StubPrinter printer = new StubPrinter(this::spell);

  public StubInserter(StubFile file) {
    this.file = file;
    text = file.source().text();
    splices = new Splices(text);
  }

  /**
   * Adds an annotation to a declaration that was read from the file.
   *
   * @param self the type of a method's receiver, in case it has to be spelled out
   * @return false if the declaration's text has no such place
   */
  public boolean add(Declaration declaration, StubType self, PlacedAnnotation placed) {
    Target target = placed.target();
    DeclarationTokens header = new DeclarationTokens(text, file.span(declaration));
    boolean onType = types.isTypeAnnotation(placed.annotation().type());
    if (declaration instanceof MethodStub method) {
      if (!header.hasParameterList()) {
        return false;
      }
      if (target.kind() == TargetKind.RECEIVER) {
        return addToReceiver(method, header, self, placed);
      }
      if (target.kind() == TargetKind.PARAMETER) {
        int index = target.parameter() - (method.receiver() == null ? 1 : 0);
        StubType type = method.parameters().get(target.parameter() - 1).type();
        return onType
            ? addToType(type, placed, dimension -> header.inParameterType(index, dimension))
            : insert(header.startOfParameter(index), placed.annotation());
      }
      if (onType) {
        return addToType(method.result(), placed, header::inOwnType);
      }
    } else if (declaration instanceof FieldStub field && onType) {
      return addToType(field.type(), placed, header::inOwnType);
    }
    int start = file.span(declaration).start();
    String separator = splices.startsLine(start) ? "\n" + splices.indentAt(start) : " ";
    splices.insert(start, printer.annotation(placed.annotation()) + separator);
    return true;
  }

  private boolean addToReceiver(
      MethodStub method, DeclarationTokens header, StubType self, PlacedAnnotation placed) {
    if (method.receiver() != null) {
      return insert(header.startOfParameter(0), placed.annotation());
    }
    String receiver = printer.annotation(placed.annotation()) + " " + self.simpleName() + " this";
    splices.insert(
        header.startOfParameters(), receiver + (method.parameters().isEmpty() ? "" : ", "));
    return true;
  }

  private boolean addToType(
      StubType type, PlacedAnnotation placed, IntUnaryOperator offsetOfDimension) {
    String path = placed.target().typePath();
    if (!path.matches("\\[*")) {
      return false;
    }
    StubType part = type;
    for (int i = 0; i < path.length() && part instanceof StubType.ArrayOf array; i++) {
      part = array.component();
    }
    int at = offsetOfDimension.applyAsInt(part instanceof StubType.ArrayOf ? path.length() : -1);
    return at >= 0 && insert(at, placed.annotation());
  }

  private boolean insert(int at, Annotation annotation) {
    boolean afterName = Character.isJavaIdentifierPart(text.charAt(at - 1));
    splices.insert(at, (afterName ? " " : "") + printer.annotation(annotation) + " ");
    return true;
  }

  /**
   * Adds members to a class that was read from the file. Each follows the member before it in the
   * order of a written stub, so that branches which add different members merge.
   */
  public void addMembers(ClassStub owner, List<Declaration> members) {
    List<Declaration> existing = owner.members();
    Span span = file.span(owner);
    int open = new DeclarationTokens(text, span).end();
    String indent = splices.indentAt(span.start()) + INDENT;
    boolean plain = owner.kind() != ClassStub.ClassKind.ENUM;
    List<Declaration> last = new ArrayList<>();
    for (Declaration member : members) {
      Optional<Span> before =
          existing.stream()
              .filter(other -> sortKey(other).compareTo(sortKey(member)) <= 0)
              .max(Comparator.comparing(StubInserter::sortKey))
              .map(file::span);
      if (plain
          && before.isPresent()
          && before.get().start() > open
          && splices.endsLine(before.get().end())) {
        splices.insert(before.get().end(), "\n\n" + indented(member, indent));
      } else if (plain && before.isEmpty() && splices.endsLine(open + 1)) {
        splices.insert(
            open + 1, "\n" + indented(member, indent) + (existing.isEmpty() ? "" : "\n"));
      } else {
        last.add(member);
      }
    }
    if (!last.isEmpty()) {
      append(owner, last);
    }
  }

  private static String sortKey(Declaration member) {
    if (member instanceof MethodStub method) {
      return (method.isConstructor() ? "2" : "3") + method.simpleSignature();
    }
    return (member instanceof FieldStub ? "1" : "4") + member.name();
  }

  private void append(ClassStub owner, List<Declaration> members) {
    Span span = file.span(owner);
    int brace = span.end() - 1;
    String outer = splices.indentAt(span.start());
    boolean ownLine = splices.startsLine(brace);
    StringBuilder addition = new StringBuilder(ownLine ? "" : "\n");
    if (owner.kind() == ClassStub.ClassKind.ENUM && text.lastIndexOf(';', brace) < span.start()) {
      addition.append(outer).append(INDENT).append(";\n");
    }
    members.forEach(
        one -> addition.append('\n').append(indented(one, outer + INDENT)).append('\n'));
    splices.insert(ownLine ? splices.lineStart(brace) : brace, addition + (ownLine ? "" : outer));
  }

  private String indented(Declaration member, String indent) {
    return printer.lines(member).stream()
        .map(line -> line.isEmpty() ? line : indent + line)
        .collect(Collectors.joining("\n"));
  }

  /** Adds a top-level class at the end; false if it belongs to the default package, and cannot. */
  public boolean addClass(ClassStub type) {
    boolean named = !type.packageName().isEmpty();
    if (!named && file.classes().stream().anyMatch(other -> !other.packageName().isEmpty())) {
      return false;
    }
    String header = named ? "\npackage " + type.packageName() + ";\n" : "";
    splices.insert(text.length(), header + "\n" + String.join("\n", printer.lines(type)) + "\n");
    return true;
  }

  /** The simple name, imported if need be, unless the file means something else by it. */
  private String spell(String name) {
    String simple = name.substring(name.lastIndexOf('.') + 1);
    List<String> imported = new ArrayList<>(newImports);
    file.imports().forEach(declaration -> imported.add(declaration.name()));
    for (String other : imported) {
      if (other.endsWith("." + simple)) {
        return other.equals(name) ? simple : name;
      }
    }
    for (String other : imported) {
      String offered = other.replace("*", simple);
      if (other.endsWith("*") && types.exists(offered)) {
        return offered.equals(name) ? simple : name;
      }
    }
    newImports.add(name);
    return simple;
  }

  /** The changed text. Call it once. */
  public String result() {
    List<StubFile.Import> imports = file.imports();
    if (imports.isEmpty() && !newImports.isEmpty()) {
      String block =
          newImports.stream().map(n -> "import " + n + ";").collect(Collectors.joining("\n"));
      Tokenizer tokens = new Tokenizer(text);
      if (tokens.next().equals("package")) {
        splices.insert(text.indexOf(';', tokens.end()) + 1, "\n\n" + block);
      } else {
        splices.insert(tokens.start(), block + "\n\n");
      }
    } else {
      newImports.forEach(name -> insertImport(name, imports));
    }
    return splices.result();
  }

  /** In order among the file's first imports: a checker reads none after the first class. */
  private void insertImport(String name, List<StubFile.Import> imports) {
    int firstClass =
        file.classes().isEmpty() ? text.length() : file.span(file.classes().get(0)).start();
    StubFile.Import before = null;
    for (StubFile.Import other : imports) {
      if (other.span().start() < firstClass && other.name().compareTo(name) < 0) {
        before = other;
      }
    }
    if (before == null) {
      splices.insert(imports.get(0).span().start(), "import " + name + ";\n");
    } else {
      splices.insert(before.span().end(), "\nimport " + name + ";");
    }
  }
}
