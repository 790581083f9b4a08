package dev.stubsmith.infer.signature;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.Annotator;
import dev.stubsmith.stubs.model.StubType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.TypePath;
import org.objectweb.asm.signature.SignatureReader;
import org.objectweb.asm.signature.SignatureVisitor;

/** Parses the descriptors and generic signatures (JVMS 4.7.9.1) of one declaration. */
final class TypeParser {
  private final Function<String, ClassName> classes;
  private final Function<ClassName, String> spelling;
  private final Map<String, Integer> enclosingInstances = new HashMap<>();

  /** The parts of a signature. A class has only type parameters, a field only a result. */
  static final class ParsedSignature {
    final List<DeclaredVariable> typeParameters = new ArrayList<>();
    final List<StubType> parameters = new ArrayList<>();
    StubType result = StubType.named("void");
  }

  /** A type parameter. Class files number its bounds from 1 if the first is an interface. */
  static final class DeclaredVariable {
    final String name;
    final List<StubType> bounds = new ArrayList<>();
    final List<Annotation> annotations = new ArrayList<>();
    int firstBound = 1;

    DeclaredVariable(String name) {
      this.name = name;
    }
  }

  TypeParser(Function<String, ClassName> classes, Function<ClassName, String> spelling) {
    this.classes = classes;
    this.spelling = spelling;
  }

  /** A class's or method's signature or descriptor; empty if it is absent or malformed. */
  Optional<ParsedSignature> parse(@Nullable String signature) {
    if (signature == null) {
      return Optional.empty();
    }
    ParsedSignature parsed = new ParsedSignature();
    try {
      new SignatureReader(signature).accept(new DeclarationVisitor(parsed));
      return Optional.of(parsed);
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      // The JVM does not check signatures, and obfuscators break them.
      return Optional.empty();
    }
  }

  StubType.Named classType(String internalName, List<StubType> arguments) {
    ClassName name = classes.apply(internalName);
    String spelled = spelling.apply(name);
    enclosingInstances.put(spelled, name.enclosingInstances());
    return new StubType.Named(spelled, arguments, List.of());
  }

  /**
   * Adds an annotation at a class file's type path. One on the enclosing instance's part of an
   * inner class type is left out: stubs neither state nor erase those.
   */
  StubType annotate(StubType type, @Nullable TypePath path, Annotation annotation) {
    StringBuilder steps = new StringBuilder();
    StubType at = type;
    int innerSteps = 0;
    for (int i = 0; path != null && i < path.getLength(); i++) {
      int step = path.getStep(i);
      if (step == TypePath.INNER_TYPE) {
        innerSteps++;
        continue;
      }
      at = innerSteps == stepsToReach(at) ? part(at, step, path.getStepArgument(i)) : null;
      if (at == null) {
        return type;
      }
      innerSteps = 0;
      steps.append(
          step == TypePath.TYPE_ARGUMENT
              ? path.getStepArgument(i) + ";"
              : step == TypePath.ARRAY_ELEMENT ? "[" : "*");
    }
    return innerSteps == stepsToReach(at)
        ? Annotator.addAt(type, steps.toString(), annotation).orElse(type)
        : type;
  }

  private int stepsToReach(StubType type) {
    return type instanceof StubType.Named named
        ? enclosingInstances.getOrDefault(named.name(), 0)
        : 0;
  }

  private static @Nullable StubType part(StubType type, int step, int argument) {
    if (type instanceof StubType.ArrayOf array && step == TypePath.ARRAY_ELEMENT) {
      return array.component();
    }
    if (type instanceof StubType.Wildcard wildcard && step == TypePath.WILDCARD_BOUND) {
      return wildcard.bound();
    }
    return type instanceof StubType.Named named
            && step == TypePath.TYPE_ARGUMENT
            && argument >= 0
            && argument < named.arguments().size()
        ? named.arguments().get(argument)
        : null;
  }

  private final class DeclarationVisitor extends SignatureVisitor {
    private final ParsedSignature parsed;
    private DeclaredVariable variable = new DeclaredVariable("");

    DeclarationVisitor(ParsedSignature parsed) {
      super(Opcodes.ASM9);
      this.parsed = parsed;
    }

    @Override
    public void visitFormalTypeParameter(String name) {
      variable = new DeclaredVariable(name);
      parsed.typeParameters.add(variable);
    }

    @Override
    public SignatureVisitor visitClassBound() {
      variable.firstBound = 0;
      return new TypeVisitor(variable.bounds::add);
    }

    @Override
    public SignatureVisitor visitInterfaceBound() {
      return new TypeVisitor(variable.bounds::add);
    }

    @Override
    public SignatureVisitor visitParameterType() {
      return new TypeVisitor(parsed.parameters::add);
    }

    @Override
    public SignatureVisitor visitReturnType() {
      return new TypeVisitor(type -> parsed.result = type);
    }
  }

  private final class TypeVisitor extends SignatureVisitor {
    private final Consumer<StubType> done;
    private final List<StubType> arguments = new ArrayList<>();
    private String className = "";

    TypeVisitor(Consumer<StubType> done) {
      super(Opcodes.ASM9);
      this.done = done;
    }

    @Override
    public void visitBaseType(char descriptor) {
      done.accept(StubType.named(Type.getType(String.valueOf(descriptor)).getClassName()));
    }

    @Override
    public void visitTypeVariable(String name) {
      done.accept(StubType.named(name));
    }

    @Override
    public SignatureVisitor visitArrayType() {
      return new TypeVisitor(component -> done.accept(new StubType.ArrayOf(component, List.of())));
    }

    @Override
    public void visitClassType(String name) {
      className = name;
    }

    @Override
    public void visitInnerClassType(String name) {
      className += "$" + name;
      arguments.clear();
    }

    @Override
    public void visitTypeArgument() {
      arguments.add(new StubType.Wildcard(null, false, List.of()));
    }

    @Override
    public SignatureVisitor visitTypeArgument(char wildcard) {
      return new TypeVisitor(
          type ->
              arguments.add(
                  wildcard == INSTANCEOF
                      ? type
                      : new StubType.Wildcard(type, wildcard == SUPER, List.of())));
    }

    @Override
    public void visitEnd() {
      done.accept(classType(className, arguments));
    }
  }
}
