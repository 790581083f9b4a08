package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.signature.SignatureReader;
import org.objectweb.asm.signature.SignatureVisitor;

/** Finds the results and parameters whose type is an unbounded type variable. */
public final class TypeVariableUses extends SignatureVisitor {
  private static final Type OBJECT = Type.getObjectType(Hierarchy.OBJECT);
  private static final Pattern VARIABLE =
      Pattern.compile("(^|[(<;)\\[+\\-:^]|[(;)][BCDFIJSZ\\[]+)T[^;<:/]+;");
  private static final SignatureVisitor IGNORE = new SignatureVisitor(Opcodes.ASM9) {};

  /** For each parameter, and last for the result. */
  private final List<Boolean> places = new ArrayList<>();

  private TypeVariableUses() {
    super(Opcodes.ASM9);
  }

  public static boolean isResult(MethodInfo method) {
    return method.returnType().equals(OBJECT) && fromEnd(method, 0);
  }

  public static boolean isArgument(MethodInfo method, int argument) {
    return method.argumentTypes().get(argument).equals(OBJECT)
        && isAny(method, ResourceExpression.of(argument));
  }

  /** Whether the subject's type is a type variable, bounded or not. */
  public static boolean isAny(MethodInfo method, ResourceExpression subject) {
    if (subject.field() != null) {
      String signature = subject.field().node().signature;
      return signature != null && signature.startsWith("T");
    }
    // Counted from the end, since a signature leaves out a constructor's hidden parameters.
    return fromEnd(method, method.argumentTypes().size() - subject.argument());
  }

  /** Whether the method has type parameters, none of which has a bound. */
  public static boolean declaresOnlyUnbounded(MethodInfo method) {
    String signature = method.node().signature;
    return signature != null && signature.matches("<([^:]+:Ljava/lang/Object;)+>\\(.*");
  }

  /** Whether a generic signature has a type variable in it. */
  public static boolean mentionsAny(@Nullable String signature) {
    return signature != null && VARIABLE.matcher(signature).find();
  }

  private static boolean fromEnd(MethodInfo method, int distance) {
    String signature = method.node().signature;
    if (signature == null) {
      return false;
    }
    TypeVariableUses found = new TypeVariableUses();
    try {
      new SignatureReader(signature).accept(found);
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      // The JVM does not check signatures, and obfuscators damage them.
      return false;
    }
    int place = found.places.size() - 1 - distance;
    return place >= 0 && found.places.get(place);
  }

  @Override
  public SignatureVisitor visitParameterType() {
    places.add(false);
    return new SignatureVisitor(Opcodes.ASM9) {
      @Override
      public void visitTypeVariable(String name) {
        places.set(places.size() - 1, true);
      }

      @Override
      public SignatureVisitor visitArrayType() {
        return IGNORE;
      }

      @Override
      public SignatureVisitor visitTypeArgument(char wildcard) {
        return IGNORE;
      }
    };
  }

  @Override
  public SignatureVisitor visitReturnType() {
    return visitParameterType();
  }
}
