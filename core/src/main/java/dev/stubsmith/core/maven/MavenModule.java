package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.xml.sax.InputSource;

/**
 * The main code of one Maven module.
 *
 * @param sourceRoots the existing folders of sources that people write
 * @param generatedRoots the existing folders of sources that a build has generated
 * @param classes where its build puts class files; the folder may be missing or out of date
 * @param justBuilt whether the running build has compiled it
 * @param namesCodeGenerators whether its POM names annotation processors or a second compiler
 */
public record MavenModule(
    String id,
    List<Path> sourceRoots,
    List<Path> generatedRoots,
    Path classes,
    boolean justBuilt,
    boolean namesCodeGenerators,
    Optional<Integer> release,
    Optional<Charset> encoding) {
  /**
   * A module of a running build.
   *
   * @param effectivePom its model as XML
   * @param roots all its source roots, with those that plugins have added
   */
  public static MavenModule of(String effectivePom, List<Path> roots, boolean justBuilt) {
    try {
      PomElement pom = PomElement.read(new InputSource(new StringReader(effectivePom)));
      return new EffectivePom(pom).toModule(roots, justBuilt);
    } catch (IOException e) {
      throw InputException.cannot("read", "Maven's model of the module with sources " + roots, e);
    }
  }
}
