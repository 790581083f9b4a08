package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.infer.signature.Identifiers;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.AnnotationMapper;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The known cases in which a checker misreads the stub of a declaration, or crashes on it.
 * Thread-safe.
 */
final class StubHazards {
  private static final String UNSPELLABLE = "its declaration has a name that Java cannot spell";
  private static final String SYNTHETIC = "the compiler made the member up";

  /**
   * A stub is merged with the source by the greatest lower bound, which CF gets wrong for these.
   */
  private static final Set<String> LOST_IN_A_MERGE =
      Set.of(IndexQualifier.INDEX + "PolySameLen", IndexQualifier.INDEX + "PolyLength");

  private final Program program;
  private final Contracts contracts;
  private final Map<ClassInfo, Optional<String>> ofClasses = new ConcurrentHashMap<>();
  private final Map<String, Boolean> typeNames = new ConcurrentHashMap<>();

  StubHazards(Program program, Contracts contracts) {
    this.program = program;
    this.contracts = contracts;
  }

  /** What keeps a class, and so all within it, out of a stub. */
  Optional<String> of(ClassInfo type) {
    Optional<String> known = ofClasses.get(type);
    if (known == null) {
      known = inName(type).or(() -> inOuter(type)).or(() -> inHeader(type));
      ofClasses.put(type, known);
    }
    return known;
  }

  /** What keeps a field out, whatever its stub would look like; {@link #inStub} tells the rest. */
  Optional<String> of(FieldInfo field) {
    return field.has(Opcodes.ACC_SYNTHETIC) ? Optional.of(SYNTHETIC) : Optional.empty();
  }

  /** The same for a method. */
  Optional<String> of(MethodInfo method) {
    if (method.isSynthetic() || method.has(Opcodes.ACC_BRIDGE)) {
      return Optional.of(SYNTHETIC);
    }
    if (method.isConstructor()
        && method.owner().has(Opcodes.ACC_ENUM)
        && method.node().signature == null) {
      return Optional.of("its class file does not tell javac which parameters the source has");
    }
    List<String> touched = new ArrayList<>(method.node().exceptions);
    // A checker looks for the method by printing the parameters of each overload.
    for (MethodInfo overload : contracts.overloads().withSameArity(method)) {
      for (Type parameter : Type.getArgumentTypes(overload.descriptor())) {
        Type element = parameter.getSort() == Type.ARRAY ? parameter.getElementType() : parameter;
        if (element.getSort() == Type.OBJECT) {
          touched.add(element.getInternalName());
        }
      }
    }
    return missing(touched);
  }

  private static Optional<String> inName(ClassInfo type) {
    String name = type.canonicalName();
    if (name == null) {
      return Optional.of("it is in a local, anonymous or synthetic class");
    }
    // Scala nests classes under names that javac would not look for.
    if (!Identifiers.isTypeName(name)
        || !name.replace('.', '$').equals(type.name().replace('/', '$'))) {
      return Optional.of("its class has a name that Java cannot spell");
    }
    return type.has(Opcodes.ACC_ANNOTATION)
        ? Optional.of("checkers read no stub for the members of an annotation type")
        : Optional.empty();
  }

  private Optional<String> inOuter(ClassInfo type) {
    String outerName = type.outerName();
    if (outerName == null) {
      return Optional.empty();
    }
    ClassInfo outer = program.find(outerName);
    boolean listed =
        outer != null
            && outer.node().innerClasses.stream().anyMatch(inner -> inner.name.equals(type.name()));
    return outer != null && listed
        ? of(outer)
        : Optional.of("the class around its class is missing, or does not list it");
  }

  private Optional<String> inHeader(ClassInfo type) {
    StubTypeNames spelling = new StubTypeNames(Set.of());
    return inStub(new MemberStubs(type, program, contracts, spelling::spell).header(), spelling);
  }

  /** What is wrong with a declaration, whose class names are all that the spelling has seen. */
  Optional<String> inStub(Declaration stub, StubTypeNames spelling) {
    if (!isSpellable(stub)
        || !spelling.named().stream().map(ClassName::canonical).allMatch(this::isTypeName)) {
      return Optional.of(UNSPELLABLE);
    }
    return missing(spelling.named().stream().map(ClassName::internalName).toList())
        .or(() -> erased(stub));
  }

  private boolean isTypeName(String canonical) {
    return typeNames.computeIfAbsent(canonical, Identifiers::isTypeName);
  }

  private static boolean isSpellable(Declaration stub) {
    if (stub instanceof ClassStub type) {
      return areSpellable(type.typeParameters());
    }
    if (stub instanceof MethodStub method) {
      return (method.isConstructor() || Identifiers.isName(method.name()))
          && areSpellable(method.typeParameters());
    }
    return Identifiers.isName(stub.name());
  }

  private static boolean areSpellable(List<TypeParameter> variables) {
    return variables.stream().map(TypeParameter::name).allMatch(Identifiers::isTypeName);
  }

  /** An optional dependency that is missing here is likely to be missing for the checker too. */
  private Optional<String> missing(List<String> internalNames) {
    return internalNames.stream()
        .filter(name -> !name.startsWith("java/") && program.find(name) == null)
        .findFirst()
        .map(
            name ->
                "a checker would crash on "
                    + name.replace('/', '.')
                    + ", which is off the class path");
  }

  /** A restated annotation that a checker cannot read back is lost. */
  private Optional<String> erased(Declaration stub) {
    for (Annotation annotation : AnnotationMapper.allOf(stub)) {
      if (LOST_IN_A_MERGE.contains(annotation.type())) {
        return Optional.of(
            "the Index Checker would turn its " + annotation + " into the bottom qualifier");
      }
      if (!contracts.annotationTypes().exists(annotation.type())) {
        return Optional.of(
            "a stub would erase @" + annotation.type() + ", which is off the class path");
      }
      if (annotation.values().values().stream()
          .flatMap(value -> value.items().stream())
          .anyMatch(StubHazards::isAnnotation)) {
        return Optional.of(
            "a stub would erase @" + annotation.type() + ", which nests annotations");
      }
    }
    return Optional.empty();
  }

  private static boolean isAnnotation(Value value) {
    return value instanceof Value.Expression expression && expression.source().startsWith("@");
  }
}
