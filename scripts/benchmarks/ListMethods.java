import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Prints a line for each method and constructor that javac did not synthesise: its class, its name
 * and descriptor, and the flags {@code body} and {@code pure} (marked as free of side effects).
 */
final class ListMethods {
  private static final Set<String> PURITY =
      Set.of(
          "Lorg/checkerframework/dataflow/qual/Pure;",
          "Lorg/checkerframework/dataflow/qual/SideEffectFree;");

  public static void main(String[] args) throws IOException {
    for (Path file : ClassFiles.in(args[0])) {
      ClassNode type = ClassFiles.read(file);
      for (MethodNode method : type.methods) {
        if ((method.access & Opcodes.ACC_SYNTHETIC) == 0 && !method.name.equals("<clinit>")) {
          String flags =
              (method.instructions.size() > 0 ? " body" : "") + (isPure(method) ? " pure" : "");
          System.out.println(type.name.replace('/', '.') + " " + method.name + method.desc + flags);
        }
      }
    }
  }

  private static boolean isPure(MethodNode method) {
    return method.visibleAnnotations != null
        && method.visibleAnnotations.stream().anyMatch(mark -> PURITY.contains(mark.desc));
  }
}
