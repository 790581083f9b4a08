package dev.stubsmith.contracts.build;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.contracts.ContractIndexWriter;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The build step that generates the two indexes of bundled stubs. The Checker Framework's takes
 * seconds, so it is cached between builds.
 */
public final class IndexBuilder {
  private IndexBuilder() {}

  /**
   * Takes the folder of built-in contracts, the class folder to write to, a cache folder, and then
   * the source folders on which the cached index depends.
   */
  public static void main(String[] arguments) throws Exception {
    Path output = Path.of(arguments[1], BundledContracts.class.getPackageName().replace('.', '/'));
    update(output.resolve(BundledContracts.BUILT_IN_INDEX), builtIn(Path.of(arguments[0])));

    CheckerJar jar = new CheckerJar();
    List<Path> sources = Stream.of(arguments).skip(3).map(Path::of).toList();
    Path cached = Path.of(arguments[2], jar.version() + "-" + fingerprint(sources));
    if (!Files.exists(cached)) {
      AtomicFiles.write(
          cached, ContractIndexWriter.write(jar.version(), jar.aliases(), jar.stubs()));
    }
    update(output.resolve(BundledContracts.CHECKER_INDEX), Files.readAllBytes(cached));
  }

  /** Fails on any warning, since a contract that is silently ignored is a bug of ours. */
  static byte[] builtIn(Path folder) {
    List<BundledStub> stubs = new ArrayList<>();
    for (StubFile file :
        Files.exists(folder) ? new StubReader().read(folder) : List.<StubFile>of()) {
      if (!file.warnings().isEmpty()) {
        throw new InputException(String.join("\n", file.warnings()));
      }
      StubTrimmer.annotatedClasses(file, annotation -> true, BundledStub.Bundle.BUILT_IN)
          .forEach(stubs::add);
    }
    return ContractIndexWriter.write("", Map.of(), stubs);
  }

  /** Leaves an equal file untouched, so that later build steps see no change. */
  private static void update(Path file, byte[] content) throws IOException {
    if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
      AtomicFiles.write(file, content);
    }
  }

  private static String fingerprint(List<Path> folders)
      throws IOException, NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (Path folder : folders) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          digest.update(Files.readAllBytes(file));
        }
      }
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 8);
  }
}
