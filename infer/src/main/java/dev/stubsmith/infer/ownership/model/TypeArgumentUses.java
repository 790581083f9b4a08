package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.signature.SignatureReader;
import org.objectweb.asm.signature.SignatureVisitor;
import org.objectweb.asm.tree.LocalVariableNode;

/** The classes that the inputs' declarations and local variables use as type arguments. */
public final class TypeArgumentUses {
  private final Program program;
  private @Nullable Set<String> names;

  TypeArgumentUses(Program program) {
    this.program = program;
  }

  public boolean contains(ClassInfo type) {
    if (names == null) {
      names = collect();
    }
    return names.contains(type.name());
  }

  private Set<String> collect() {
    Set<String> found = new HashSet<>();
    for (ClassInfo type : program.inputs()) {
      scan(type.node().signature, found);
      type.fields().forEach(field -> scan(field.node().signature, found));
      for (MethodInfo method : type.methods()) {
        scan(method.node().signature, found);
        List<LocalVariableNode> locals = method.body().localVariables;
        if (locals != null) {
          locals.forEach(local -> scan(local.signature, found));
        }
      }
    }
    return found;
  }

  private static void scan(@Nullable String signature, Set<String> found) {
    if (signature == null) {
      return;
    }
    SignatureVisitor visitor =
        new SignatureVisitor(Opcodes.ASM9) {
          private boolean exact;

          @Override
          public SignatureVisitor visitTypeArgument(char wildcard) {
            // The checker does accept a resource as the bound of a wildcard.
            exact = wildcard == INSTANCEOF;
            return this;
          }

          @Override
          public void visitTypeVariable(String name) {
            exact = false;
          }

          @Override
          public void visitClassType(String name) {
            if (exact) {
              found.add(name);
            }
            exact = false;
          }
        };
    try {
      new SignatureReader(signature).accept(visitor);
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      // The JVM does not check signatures; what was read up to the damage stands.
    }
  }
}
