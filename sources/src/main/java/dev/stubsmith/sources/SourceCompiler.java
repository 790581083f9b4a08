package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;

/** Compiles sources to a class folder. */
public final class SourceCompiler {
  private SourceCompiler() {}

  /** Compiles texts that need no library; see {@link SourceSet#ofTexts}. */
  public static Path compile(Path output, String... texts) {
    return compile(SourceSet.ofTexts(texts), SourceOptions.DEFAULT, output);
  }

  /**
   * Compiles with debug information and parameter names. The {@link QualifierClassPath} follow the
   * options' class path. Sources that do not compile give an {@code InputException} with javac's
   * errors.
   *
   * @return {@code output}, the class folder
   */
  public static Path compile(SourceSet sources, SourceOptions options, Path output) {
    List<CompileError> errors = tryCompile(sources, options, output);
    if (!errors.isEmpty()) {
      throw new InputException(
          "the sources do not compile:\n"
              + CompileError.describe(errors)
              + CompileHints.forErrors(errors, sources));
    }
    return output;
  }

  /** Compiles likewise, but returns the errors. */
  public static List<CompileError> tryCompile(
      SourceSet sources, SourceOptions options, Path output) {
    return tryCompile(sources, sources, options, output, (file, classFile) -> {});
  }

  /**
   * Compiles a part of some sources, against the classes of the rest.
   *
   * @param onWritten is told of each class file, with its source
   */
  public static List<CompileError> tryCompile(
      SourceSet sources,
      SourceSet whole,
      SourceOptions options,
      Path output,
      BiConsumer<SourceFile, Path> onWritten) {
    if (!QualifierClassPath.areUsedBy(whole)) {
      return run(sources, options, output, onWritten);
    }
    try (Scratch scratch = new Scratch()) {
      return run(
          sources, options.plusClassPath(QualifierClassPath.classPath(scratch)), output, onWritten);
    }
  }

  private static List<CompileError> run(
      SourceSet sources,
      SourceOptions options,
      Path output,
      BiConsumer<SourceFile, Path> onWritten) {
    try (Javac javac = new Javac(sources, options, output)) {
      if (!sources.compilationUnits().isEmpty()
          && !javac.task().call()
          && javac.errors().isEmpty()) {
        throw new InputException(
            "javac gave up on the sources without an error. If they nest very deeply, give Java a"
                + " larger stack, such as -Xss64m; if they are very large, a larger heap.");
      }
      Files.deleteIfExists(output.resolve(SealedModule.FILE + ".class"));
      javac.forEachClassFile(onWritten);
      return javac.errors();
    } catch (IOException e) {
      throw InputException.cannot("write", output, e);
    }
  }
}
