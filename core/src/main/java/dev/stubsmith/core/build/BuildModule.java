package dev.stubsmith.core.build;

import java.nio.file.Path;
import java.util.List;

/**
 * One invocation of javac in a project's build: the main code of a Maven module, or a Gradle source
 * set.
 *
 * @param buildFile the {@code pom.xml} or Gradle script that declares it
 * @param sourceSet its name in Gradle; {@code main} in Maven
 * @param selected whether the user asked for it; others are read only if one of those needs them
 * @param classes where the build puts its class files; these may be missing or out of date
 * @param outputs all the folders and jars by which a class path may refer to it
 * @param generators the steps of its build that may add or change code
 * @param justBuilt whether the running build has compiled it
 */
public record BuildModule(
    String id,
    Path buildFile,
    String sourceSet,
    boolean selected,
    ModuleSources sources,
    List<Path> classes,
    List<Path> outputs,
    ModuleDependencies dependencies,
    CompilerSettings compiler,
    List<String> generators,
    boolean justBuilt) {}
