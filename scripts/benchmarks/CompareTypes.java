import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.read.StubReader;
import com.sun.source.util.JavacTask;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.framework.type.AnnotatedTypeFactory;
import org.checkerframework.framework.type.AnnotatedTypeMirror;
import org.checkerframework.framework.type.AnnotatedTypeMirror.AnnotatedArrayType;
import org.checkerframework.framework.type.AnnotatedTypeMirror.AnnotatedDeclaredType;
import org.checkerframework.framework.type.AnnotatedTypeMirror.AnnotatedExecutableType;
import org.checkerframework.framework.type.AnnotatedTypeMirror.AnnotatedTypeVariable;
import org.checkerframework.framework.type.AnnotatedTypeMirror.AnnotatedWildcardType;
import org.checkerframework.javacutil.ElementUtils;

/**
 * Asks a real checker and each of its subcheckers for the annotated type of every member of the
 * classes in some stubs, with and without them. Arguments: the stubs, a class path, checker
 * classes.
 */
public class CompareTypes {
  /** Type variables may be bounded by themselves. */
  private static final int MAX_DEPTH = 5;

  /** A member's annotations, each with its place: as written, and with defaults applied. */
  record View(Set<String> written, Set<String> effective, Set<String> onDeclaration) {}

  public static void main(String[] arguments) throws Exception {
    List<String> classes =
        new StubReader()
            .read(Path.of(arguments[0])).stream()
                .flatMap(file -> file.classes().stream())
                .map(ClassStub::qualifiedName)
                .toList();
    int problems = 0;
    for (String checker : List.of(arguments).subList(2, arguments.length)) {
      List<String> found = new ArrayList<>();
      Map<String, View> before = look(checker, classes, found, "-cp", arguments[1]);
      Map<String, View> after =
          look(checker, classes, found, "-cp", arguments[1], "-Astubs=" + arguments[0]);
      int gained = 0;
      for (String member : before.keySet()) {
        gained += compare(member, before.get(member), after.get(member), found) ? 1 : 0;
      }
      found.forEach(System.out::println);
      System.out.printf(
          "%s: %d member types compared, %d gained a type annotation, %d problems%n",
          checker, before.size(), gained, found.size());
      problems += found.size();
    }
    System.exit(problems == 0 ? 0 : 1);
  }

  /** Notes what was lost, and returns whether the type gained an annotation. */
  static boolean compare(String member, View before, View after, List<String> problems) {
    Set<String> lost = minus(before.written(), after.written());
    lost.addAll(minus(before.onDeclaration(), after.onDeclaration()));
    boolean gained = !minus(after.written(), before.written()).isEmpty();
    if (!lost.isEmpty()) {
      problems.add(member + " loses " + lost);
    } else if (!gained && !before.effective().equals(after.effective())) {
      problems.add(member + " changes to " + minus(after.effective(), before.effective()));
    }
    return gained;
  }

  static Set<String> minus(Set<String> these, Set<String> those) {
    Set<String> rest = new TreeSet<>(these);
    rest.removeAll(those);
    return rest;
  }

  static Map<String, View> look(
      String checkerClass, List<String> classes, List<String> problems, String... options)
      throws Exception {
    JavaFileObject empty =
        new SimpleJavaFileObject(URI.create("string:///Empty.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return "class Empty {}";
          }
        };
    var diagnostics = new DiagnosticCollector<JavaFileObject>();
    List<String> flags = new ArrayList<>(List.of(options));
    flags.addAll(List.of("-Xmaxwarns", "100000"));
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, diagnostics, flags, null, List.of(empty));
    var checker = (SourceChecker) Class.forName(checkerClass).getConstructor().newInstance();
    task.setProcessors(List.of(checker));
    task.analyze();
    List<SourceChecker> checkers = new ArrayList<>(checker.getSubcheckers());
    checkers.add(checker);
    Map<String, View> views = new TreeMap<>();
    for (SourceChecker one : checkers) {
      if (one instanceof BaseTypeChecker typed) {
        for (String name : classes) {
          look(typed.getTypeFactory(), task.getElements().getTypeElement(name), views);
        }
      }
    }
    diagnostics.getDiagnostics().forEach(diagnostic -> problems.add(diagnostic.toString()));
    return views;
  }

  static void look(AnnotatedTypeFactory factory, Element element, Map<String, View> views) {
    View view = new View(new HashSet<>(), new HashSet<>(), new HashSet<>());
    collect(factory.fromElement(element), "", 0, view.written());
    collect(factory.getAnnotatedType(element), "", 0, view.effective());
    factory.getDeclAnnotations(element).forEach(one -> view.onDeclaration().add(describe(one)));
    String checker = factory.getChecker().getClass().getSimpleName();
    views.put(checker + " " + ElementUtils.getQualifiedName(element), view);
    if (element instanceof TypeElement) {
      element.getEnclosedElements().stream()
          .filter(member -> member.getKind() != ElementKind.RECORD_COMPONENT)
          .forEach(member -> look(factory, member, views));
    }
  }

  static void collect(AnnotatedTypeMirror type, String place, int depth, Set<String> found) {
    if (type == null || depth > MAX_DEPTH) {
      return;
    }
    List<AnnotatedTypeMirror> parts = new ArrayList<>();
    if (type instanceof AnnotatedExecutableType method) {
      parts.add(method.getReturnType());
      parts.add(method.getReceiverType());
      parts.addAll(method.getParameterTypes());
      parts.addAll(method.getTypeVariables());
      parts.addAll(method.getThrownTypes());
    } else {
      type.getPrimaryAnnotations()
          .forEach(annotation -> found.add(place + " " + describe(annotation)));
    }
    if (type instanceof AnnotatedDeclaredType declared) {
      parts.addAll(declared.getTypeArguments());
    } else if (type instanceof AnnotatedArrayType array) {
      parts.add(array.getComponentType());
    } else if (type instanceof AnnotatedTypeVariable variable) {
      parts.addAll(List.of(variable.getLowerBound(), variable.getUpperBound()));
    } else if (type instanceof AnnotatedWildcardType wildcard) {
      parts.addAll(List.of(wildcard.getSuperBound(), wildcard.getExtendsBound()));
    }
    for (int i = 0; i < parts.size(); i++) {
      collect(parts.get(i), place + "/" + i, depth + 1, found);
    }
  }

  /**
   * Without the values that are the default: a checker fills those in for {@code @A} but not
   * {@code @A()}.
   */
  static String describe(AnnotationMirror annotation) {
    Map<String, String> values = new TreeMap<>();
    annotation
        .getElementValues()
        .forEach(
            (element, value) -> {
              if (!value.toString().equals(String.valueOf(element.getDefaultValue()))) {
                values.put(element.getSimpleName().toString(), value.toString());
              }
            });
    return "@" + annotation.getAnnotationType() + values;
  }
}
