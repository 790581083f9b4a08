package dev.stubsmith.contracts;

import dev.stubsmith.common.BugException;
import dev.stubsmith.stubs.claim.Annotation;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The stubs and aliases that come with Stubsmith. Safe for several threads. */
public final class BundledContracts {
  /** The resource with all that is taken from the Checker Framework. */
  public static final String CHECKER_INDEX = "checker-framework.index";

  /** The resource with Stubsmith's own contracts. */
  public static final String BUILT_IN_INDEX = "built-in.index";

  private static final Set<String> ALIASES_WITH_VALUES =
      Set.of("IntRange", "KeyFor", "CalledMethods");

  private final ContractIndex checker = load(CHECKER_INDEX);
  private final ContractIndex builtIn = load(BUILT_IN_INDEX);

  /** The stubs of the class with this binary name, decoded afresh; the annotated JDK's first. */
  public List<BundledStub> find(String binaryName) {
    List<BundledStub> found = new ArrayList<>(checker.find(binaryName));
    found.addAll(builtIn.find(binaryName));
    return found;
  }

  /** The Checker Framework's annotation that checkers take another library's annotation for. */
  public Optional<Annotation> aliasOf(Annotation foreign) {
    return Optional.ofNullable(checker.aliases().get(foreign.type()))
        .map(Annotation::of)
        .map(
            own ->
                ALIASES_WITH_VALUES.contains(own.simpleName())
                    ? new Annotation(own.type(), foreign.values())
                    : own);
  }

  /** The version of the Checker Framework that the index was built from. */
  public String checkerFrameworkVersion() {
    return checker.source();
  }

  private static ContractIndex load(String resource) {
    try (InputStream in = BundledContracts.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IOException("missing; the build's process-classes phase makes it");
      }
      return new ContractIndex(in.readAllBytes());
    } catch (IOException e) {
      throw new BugException(resource, e);
    }
  }
}
