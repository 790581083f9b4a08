package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;

/** The parts of the JDK that can reach the project's members without being given an overrider. */
public final class Reflection {
  /** Outside these packages, event loops, scripts and remote calls may run any code. */
  private static final Pattern MODELLED_PACKAGE =
      Pattern.compile(
          "java/(lang|io|nio|net|math|text|time|util|security|sql)(/.*)?|javax/(crypto|net|sql|security)(/.*)?"
              + "|javax/xml(/(namespace|datatype|parsers|stream|validation)(/.*)?)?|org/w3c/dom|org/xml/sax(/.*)?");

  private static final Pattern REFLECTIVE_METHOD =
      Pattern.compile(
          "java/lang/(invoke/(MethodHandle\\.invoke|VarHandle\\.|MethodHandleProxies\\.|ConstantBootstraps\\.).*|foreign/.*"
              + "|reflect/(Method\\.invoke|Constructor\\.newInstance|Field\\.set(?!Accessible).*|InvocationHandler\\..*)"
              + "|Class\\.newInstance|(System|Runtime)\\.(load.*|runFinalization))"
              + "|java/io/Object(Input|Output)\\w*\\.(\\w*Object|\\w+Unshared|\\w+Fields)"
              + "|java/util/(ServiceLoader.*|ResourceBundle\\.getBundle|concurrent/atomic/\\w+FieldUpdater\\.(?!newUpdater|get$).*"
              + "|concurrent/ForkJoin\\w+\\.(help|awaitQuiescence).*|logging/LogManager\\.(read|update)Configuration)"
              + "|(java/security/Signed|javax/crypto/Sealed)Object\\..*|javax/security/auth/login/LoginContext\\..*");

  private Reflection() {}

  /** Whether the method may do so, which makes a call of it unknown. */
  public static boolean mayBeUsedBy(MethodInfo jdkMethod) {
    return !MODELLED_PACKAGE.matcher(jdkMethod.owner().packageName()).matches()
        || REFLECTIVE_METHOD.matcher(jdkMethod.owner().name() + "." + jdkMethod.name()).matches();
  }

  /** Whether merely iterating over an object of the type may do so. */
  static boolean mayBeUsedBy(Type type) {
    return type.getInternalName().startsWith("java/util/ServiceLoader");
  }
}
