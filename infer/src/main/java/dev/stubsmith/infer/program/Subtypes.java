package dev.stubsmith.infer.program;

import dev.stubsmith.common.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The subtype relation, downwards, among the inputs, the class path and the JDK. */
public final class Subtypes {
  private final Program program;
  private final Map<String, List<ClassInfo>> directInputs = new HashMap<>();
  private final LibraryIndex classPath;
  private final LibraryIndex jdk;
  private final Map<ClassInfo, List<ClassInfo>> all = new ConcurrentHashMap<>();
  private final Map<Quota, Boolean> exceeded = new ConcurrentHashMap<>();

  private record Quota(ClassInfo type, int limit) {}

  public Subtypes(Program program, Workers workers) {
    this.program = program;
    boolean jdkIsInput = false;
    for (ClassInfo input : program.inputs()) {
      jdkIsInput |= input.origin().isJdk();
      for (String parent : input.directSupertypeNames()) {
        directInputs.computeIfAbsent(parent, key -> new ArrayList<>()).add(input);
      }
    }
    classPath = new LibraryIndex(program, program.classPath(), true, workers);
    jdk = new LibraryIndex(program, program.libraryModules(), jdkIsInput, workers);
  }

  /**
   * The type and then all its known subtypes. Lambdas in libraries count only for input interfaces.
   * The first question about a JDK type indexes the whole JDK, so ask it last.
   */
  public List<ClassInfo> of(ClassInfo type) {
    List<ClassInfo> known = all.get(type);
    if (known == null) {
      List<ClassInfo> found = new ArrayList<>(List.of(type));
      Set<ClassInfo> seen = new HashSet<>(found);
      for (int i = 0; i < found.size(); i++) {
        direct(found.get(i)).stream().filter(seen::add).forEach(found::add);
      }
      known = List.copyOf(found);
      all.put(type, known);
    }
    return known;
  }

  /**
   * Whether the libraries alone hold more than {@code limit} subtypes, found without loading them.
   */
  public boolean exceed(ClassInfo type, int limit) {
    Quota quota = new Quota(type, limit);
    Boolean known = exceeded.get(quota);
    if (known == null) {
      known = countPast(type, limit);
      exceeded.put(quota, known);
    }
    return known;
  }

  private boolean countPast(ClassInfo type, int limit) {
    List<String> found = new ArrayList<>(List.of(type.name()));
    Set<String> seen = new HashSet<>(found);
    int inLibraries = 0;
    for (int i = 0; i < found.size() && inLibraries <= limit; i++) {
      String name = found.get(i);
      for (LibraryIndex index : indexesFor(type)) {
        inLibraries += index.directSubtypes(name).size() + index.lambdaMakers(name).size();
        index.directSubtypes(name).stream().filter(seen::add).forEach(found::add);
      }
      directInputs.getOrDefault(name, List.of()).stream()
          .map(ClassInfo::name)
          .filter(seen::add)
          .forEach(found::add);
    }
    return inLibraries > limit;
  }

  /** Whether code outside the inputs mentions an input class. */
  boolean isUsedByLibraries(ClassInfo input) {
    return indexesFor(input).stream().anyMatch(index -> index.uses(input));
  }

  private List<ClassInfo> direct(ClassInfo type) {
    if (type.isFinal()) {
      return List.of();
    }
    List<ClassInfo> found = new ArrayList<>(directInputs.getOrDefault(type.name(), List.of()));
    for (LibraryIndex index : indexesFor(type)) {
      for (String name : index.directSubtypes(type.name())) {
        addIfSubtype(program.find(name), type, found);
      }
      for (String maker : index.lambdaMakers(type.name())) {
        lambdasIn(program.find(maker)).forEach(lambda -> addIfSubtype(lambda, type, found));
      }
    }
    return found;
  }

  /** The index also lists classes that an earlier one of the same name shadows. */
  private static void addIfSubtype(
      @Nullable ClassInfo candidate, ClassInfo type, List<ClassInfo> found) {
    if (candidate != null && candidate.directSupertypeNames().contains(type.name())) {
      found.add(candidate);
    }
  }

  private static List<ClassInfo> lambdasIn(@Nullable ClassInfo maker) {
    List<ClassInfo> lambdas = new ArrayList<>();
    for (MethodInfo method : maker == null ? List.<MethodInfo>of() : maker.methods()) {
      for (AbstractInsnNode insn : method.body().instructions) {
        if (insn instanceof LambdaInsn site) {
          lambdas.add(site.lambda());
        }
      }
    }
    return lambdas;
  }

  private List<LibraryIndex> indexesFor(ClassInfo type) {
    return type.origin().isJdk() ? List.of(classPath, jdk) : List.of(classPath);
  }
}
