package dev.stubsmith.audit;

import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Models of the common JDK methods that write to an operand. They stand in for instrumenting the
 * JDK.
 */
final class JdkMutators {
  private static final Pattern COLLECTION =
      Pattern.compile("java/util/(concurrent/)?\\w*(Collection|List|Set|Map|Queue|Deque)");
  private static final Pattern COLLECTION_WRITE =
      Pattern.compile("add|addFirst|addLast|clear|offer|pop|push|put|set");
  private static final Pattern BUILDER = Pattern.compile("java/lang/StringBu(ilder|ffer)");
  private static final Pattern BUILDER_WRITE =
      Pattern.compile("append|delete|deleteCharAt|insert|replace|reverse|setCharAt|setLength");

  private JdkMutators() {}

  /** Which operand the call writes to, counting the receiver, if there is one, as the first. */
  static OptionalInt writtenOperand(MethodInsnNode call) {
    if (call.getOpcode() == Opcodes.INVOKESPECIAL) {
      return OptionalInt.empty();
    }
    if (matches(call, COLLECTION, COLLECTION_WRITE) || matches(call, BUILDER, BUILDER_WRITE)) {
      return OptionalInt.of(0);
    }
    return switch (call.owner + "." + call.name) {
      case "java/lang/System.arraycopy" -> OptionalInt.of(2);
      case "java/lang/String.getChars" -> OptionalInt.of(3);
      case "java/util/Arrays.fill", "java/util/Arrays.sort", "java/lang/reflect/Array.set" ->
          OptionalInt.of(0);
      default -> OptionalInt.empty();
    };
  }

  private static boolean matches(MethodInsnNode call, Pattern owner, Pattern name) {
    return owner.matcher(call.owner).matches() && name.matcher(call.name).matches();
  }
}
