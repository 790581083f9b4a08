package dev.stubsmith.core.pack;

import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.stubs.write.StubJar;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes facts as a jar that works as {@code -Astubs=pack.jar}. */
public final class PackWriter {
  private PackWriter() {}

  /** The modules of a JDK as inputs: the named ones, or else all whose name starts with "java.". */
  public static ProgramInputs ofJdk(@Nullable Path javaHome, List<String> modules) {
    List<String> chosen = modules;
    if (chosen.isEmpty()) {
      try (JdkImage jdk = javaHome == null ? JdkImage.running() : JdkImage.at(javaHome)) {
        chosen = jdk.moduleNames().stream().filter(name -> name.startsWith("java.")).toList();
      }
    }
    List<Input> inputs =
        chosen.stream().distinct().sorted().<Input>map(Input.JdkModule::new).toList();
    return new ProgramInputs(inputs, SourceOptions.DEFAULT, javaHome);
  }

  /**
   * The facts that go into a jar. In an open world it is a pack for the inputs' clients, and holds
   * what they can see; in a closed one it holds what a folder would. It never holds a proposal,
   * since a jar may be used where its classes' sources are not checked.
   */
  public static List<Fact> select(Workspace workspace, List<Fact> facts) {
    List<Fact> proved = Fact.without(facts, Fact::isProposal);
    return workspace.settings().options().world() == World.OPEN
        ? workspace
            .inference()
            .declarations()
            .forClients(workspace.select(proved, /* forClients= */ true))
        : workspace.select(proved, /* forClients= */ false);
  }

  /** Replaces the jar, unless it is not from Stubsmith. */
  public static void write(Workspace workspace, StubTree stubs, Path jar) {
    StubJar.write(jar, stubs, PackInfo.of(workspace).attributes());
  }
}
