import java.io.IOException;
import java.nio.file.Path;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;

/** The least that a bytecode analysis can do: read every class, and pass once over each method. */
final class AsmFloor {
  public static void main(String[] args) throws IOException, AnalyzerException {
    int methods = 0;
    for (Path file : ClassFiles.in(args[0])) {
      ClassNode type = ClassFiles.read(file);
      for (MethodNode method : type.methods) {
        new Analyzer<>(new BasicInterpreter()).analyze(type.name, method);
        methods++;
      }
    }
    System.out.println(methods + " methods");
  }
}
