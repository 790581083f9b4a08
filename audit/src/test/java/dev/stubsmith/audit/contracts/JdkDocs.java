package dev.stubsmith.audit.contracts;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.MethodInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.objectweb.asm.Type;

/** The documentation comments in a JDK's {@code src.zip}. */
final class JdkDocs implements AutoCloseable {
  private final JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
  private final StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
  private final FileSystem archive;
  private final JdkImage jdk;
  private final Map<Path, Map<String, List<String>>> byFile = new HashMap<>();

  JdkDocs(Path sources, JdkImage jdk) throws IOException {
    this.archive = FileSystems.newFileSystem(sources);
    this.jdk = jdk;
  }

  /** The comments of the method's overloads with as many parameters, each on one line. */
  List<String> of(MethodInfo method) {
    String type = method.owner().name();
    Path file =
        archive.getPath(
            jdk.moduleOf(type.substring(0, type.lastIndexOf('/'))),
            type.split("\\$", -1)[0] + ".java");
    return Files.exists(file)
        ? byFile
            .computeIfAbsent(file, this::parse)
            .getOrDefault(
                key(
                    type.replaceAll(".*[/$]", ""),
                    method.name(),
                    Type.getArgumentCount(method.descriptor())),
                List.of())
        : List.of();
  }

  /** The parser recovers from a later release's syntax, so its errors are dropped. */
  private Map<String, List<String>> parse(Path file) {
    JavacTask task =
        (JavacTask)
            javac.getTask(
                null,
                files,
                error -> {},
                List.of("-proc:none"),
                null,
                files.getJavaFileObjects(file));
    Map<String, List<String>> comments = new HashMap<>();
    TreePathScanner<Void, String> scanner =
        new TreePathScanner<>() {
          @Override
          public Void visitClass(ClassTree type, String outer) {
            return super.visitClass(type, type.getSimpleName().toString());
          }

          @Override
          public Void visitMethod(MethodTree method, String owner) {
            String comment = Trees.instance(task).getDocComment(getCurrentPath());
            if (comment != null) {
              comments
                  .computeIfAbsent(
                      key(owner, method.getName().toString(), method.getParameters().size()),
                      unused -> new ArrayList<>())
                  .add(comment.strip().replaceAll("\\s+", " "));
            }
            return null;
          }
        };
    try {
      task.parse().forEach(unit -> scanner.scan(unit, ""));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
    return comments;
  }

  private static String key(String simpleName, String method, int parameters) {
    return simpleName + "#" + method + "/" + parameters;
  }

  @Override
  public void close() throws IOException {
    archive.close();
    files.close();
  }
}
