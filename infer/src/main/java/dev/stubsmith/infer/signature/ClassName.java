package dev.stubsmith.infer.signature;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InnerClassNode;

/**
 * A class as source names it.
 *
 * @param packageName dotted; empty for the default package
 * @param nested the name below the package, such as {@code Map.Entry}
 * @param enclosingInstances how many of the classes around it have an instance that it belongs to
 */
public record ClassName(String packageName, String nested, int enclosingInstances) {
  public static ClassName of(ClassInfo type, Program program) {
    return of(type.name(), type, program);
  }

  /** Names a class by the InnerClasses attribute of one that mentions it (JVMS 4.7.6). */
  static ClassName of(String internalName, ClassInfo user, Program program) {
    String name = internalName;
    StringBuilder suffix = new StringBuilder();
    int enclosingInstances = 0;
    boolean inner = true;
    for (InnerClassNode nesting = nesting(name, user, program);

        // As for javac, a class is nested only under the name that it would give it.
        nesting != null
            && nesting.outerName != null
            && name.equals(nesting.outerName + "$" + nesting.innerName);
        nesting = nesting(name, user, program)) {
      inner &= (nesting.access & (Opcodes.ACC_STATIC | Opcodes.ACC_INTERFACE)) == 0;
      enclosingInstances += inner ? 1 : 0;
      suffix.insert(0, "." + nesting.innerName);
      name = nesting.outerName;
    }
    int slash = name.lastIndexOf('/');
    return new ClassName(
        name.substring(0, Math.max(slash, 0)).replace('/', '.'),
        name.substring(slash + 1) + suffix,
        enclosingInstances);
  }

  private static @Nullable InnerClassNode nesting(String name, ClassInfo user, Program program) {
    if (name.indexOf('$') < 0) {
      return null;
    }
    InnerClassNode listed = listedIn(user, name);
    ClassInfo itself = listed == null ? program.find(name) : null;
    return itself == null ? listed : listedIn(itself, name);
  }

  private static @Nullable InnerClassNode listedIn(ClassInfo type, String name) {
    for (InnerClassNode inner : type.node().innerClasses) {
      if (inner.name.equals(name)) {
        return inner;
      }
    }
    return null;
  }

  public String canonical() {
    return packageName.isEmpty() ? nested : packageName + "." + nested;
  }

  public String internalName() {
    return (packageName.isEmpty() ? "" : packageName.replace('.', '/') + "/")
        + nested.replace('.', '$');
  }

  public String simple() {
    return nested.substring(nested.lastIndexOf('.') + 1);
  }

  /** The simple name of the top-level class that this one is, or is in. */
  public String topLevel() {
    int dot = nested.indexOf('.');
    return dot < 0 ? nested : nested.substring(0, dot);
  }
}
