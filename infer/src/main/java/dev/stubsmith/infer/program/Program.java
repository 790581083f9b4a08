package dev.stubsmith.infer.program;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.load.ClassStore;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The classes of a run. Inputs are read at once, libraries on demand. Safe for several threads. */
public final class Program {
  private final JdkImage jdk;
  private final List<ClassStore> classPath;
  private final Set<String> inputModules;
  private final Map<String, Optional<ClassInfo>> classes = new ConcurrentHashMap<>();
  private final Map<String, ClassInfo> lambdas = new ConcurrentHashMap<>();
  private final Set<String> missing = ConcurrentHashMap.newKeySet();
  private final List<ClassInfo> inputs;
  private final List<MethodInfo> inputMethods;

  /** Reads the inputs. Of several classes with one name the first counts, as on a class path. */
  public Program(
      List<ClassStore> project,
      List<String> inputModules,
      List<ClassStore> classPath,
      JdkImage jdk,
      Workers workers) {
    this.jdk = jdk;
    this.classPath = List.copyOf(classPath);
    this.inputModules = Set.copyOf(inputModules);
    List<ClassInfo> read = new ArrayList<>();
    inputModules.forEach(
        module -> readInputs(jdk.module(module), ClassOrigin.JDK_INPUT, workers, read));
    project.forEach(store -> readInputs(store, ClassOrigin.PROJECT, workers, read));
    Collections.sort(read);
    inputs = List.copyOf(read);
    inputMethods = inputs.stream().flatMap(type -> type.methods().stream()).toList();
  }

  /** Adds to {@code read} the store's classes that are not shadowed, with their lambdas. */
  private void readInputs(
      ClassStore store, ClassOrigin origin, Workers workers, List<ClassInfo> read) {
    record Parsed(ClassInfo type, List<ClassInfo> lambdas, boolean inPlace) {}
    List<Parsed> parsed =
        new ArrayList<>(
            workers.flatMap(
                store.names(),
                name -> {
                  List<ClassInfo> spun = new ArrayList<>();
                  ClassInfo type = parse(store, name, origin, spun::add);
                  return type == null
                      ? List.of()
                      : List.of(new Parsed(type, spun, type.name().equals(name)));
                }));
    // A copy outside its package's folder, as shaded jars have, yields to the one that would load.
    parsed.sort(Comparator.comparing(one -> !one.inPlace()));
    for (Parsed one : parsed) {
      if (classes.putIfAbsent(one.type().name(), Optional.of(one.type())) == null) {
        read.add(one.type());
        read.addAll(one.lambdas());
        one.lambdas().forEach(this::register);
      }
    }
  }

  /** The input classes with their lambdas, sorted by name. */
  public List<ClassInfo> inputs() {
    return inputs;
  }

  /** Every method of {@link #inputs}, synthetic ones too. */
  public List<MethodInfo> inputMethods() {
    return inputMethods;
  }

  public JdkImage jdk() {
    return jdk;
  }

  /** The class with an internal name, or null. */
  public @Nullable ClassInfo find(String name) {
    Optional<ClassInfo> known = classes.get(name);
    if (known == null) {
      ClassInfo lambda = lambdas.get(name);
      if (lambda != null) {
        return lambda;
      }
      known = classes.computeIfAbsent(name, this::load);
    }
    return known.orElse(null);
  }

  /** Like {@link #find}, for a class that the code needs: its absence is reported. */
  public @Nullable ClassInfo need(String name) {
    ClassInfo found = find(name);
    if (found == null) {
      missing.add(name.replace('/', '.'));
    }
    return found;
  }

  /** The class that declares or is the member. */
  public @Nullable ClassInfo classOf(Member member) {
    return find(member.className().replace('.', '/'));
  }

  public @Nullable MethodInfo method(Member member) {
    ClassInfo owner = classOf(member);
    return owner == null ? null : owner.method(member.name(), member.descriptor());
  }

  public @Nullable FieldInfo field(Member member) {
    ClassInfo owner = classOf(member);
    return owner == null || !member.isField() ? null : owner.field(member.name());
  }

  /** The binary names of the classes that were needed so far and not found, sorted. */
  public List<String> missingClasses() {
    return missing.stream().sorted().toList();
  }

  List<ClassStore> classPath() {
    return classPath;
  }

  List<ClassStore> libraryModules() {
    return jdk.moduleNames().stream()
        .filter(module -> !inputModules.contains(module))
        .map(jdk::module)
        .toList();
  }

  boolean isInput(String name) {
    return classes.getOrDefault(name, Optional.empty()).filter(ClassInfo::isInput).isPresent();
  }

  private Optional<ClassInfo> load(String name) {
    String module = jdk.moduleOf(ClassInfo.packageOf(name));
    ClassInfo found =
        module == null ? null : parse(jdk.module(module), name, ClassOrigin.JDK, this::register);
    for (int i = 0; found == null && i < classPath.size(); i++) {
      found = parse(classPath.get(i), name, ClassOrigin.LIBRARY, this::register);
    }
    return Optional.ofNullable(found).filter(type -> type.name().equals(name));
  }

  private void register(ClassInfo lambda) {
    lambdas.put(lambda.name(), lambda);
  }

  private static @Nullable ClassInfo parse(
      ClassStore store, String name, ClassOrigin origin, Consumer<ClassInfo> onLambda) {
    byte[] bytes = store.read(name);
    return bytes == null
        ? null
        : new ClassParser(bytes, store.describe(name), origin, onLambda).parse();
  }
}
