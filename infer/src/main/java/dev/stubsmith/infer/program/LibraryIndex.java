package dev.stubsmith.infer.program;

import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.load.ClassHeader;
import dev.stubsmith.infer.load.ClassStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/**
 * An index of some libraries' subtype edges and uses of the inputs, from class headers and constant
 * pools alone. It is built on first use, since that means opening every class.
 */
final class LibraryIndex {
  // Constant pool tags, JVMS 4.4.
  private static final int CLASS = 7;
  private static final int INVOKE_DYNAMIC = 18;

  private final Program program;
  private final List<ClassStore> stores;
  private final Workers workers;
  private final boolean mayUseInputs;
  private final Map<String, List<String>> subtypes = new HashMap<>();
  private final Map<String, Set<String>> lambdaMakers = new HashMap<>();
  private final Set<String> usedInputs = new HashSet<>();
  private volatile boolean built;

  private record ScannedClass(
      ClassHeader header, List<String> usedInputs, List<String> lambdaTypes) {}

  /** {@code mayUseInputs} is false only for the JDK's modules, whose headers then suffice. */
  LibraryIndex(Program program, List<ClassStore> stores, boolean mayUseInputs, Workers workers) {
    this.program = program;
    this.stores = stores;
    this.mayUseInputs = mayUseInputs;
    this.workers = workers;
  }

  /** The names of the library classes that extend or implement a type directly. */
  List<String> directSubtypes(String name) {
    build();
    return subtypes.getOrDefault(name, List.of());
  }

  /** The names of the library classes that make lambdas of an input interface. */
  Set<String> lambdaMakers(String name) {
    build();
    return lambdaMakers.getOrDefault(name, Set.of());
  }

  boolean uses(ClassInfo input) {
    build();
    return usedInputs.contains(input.name());
  }

  private void build() {
    if (built) {
      return;
    }
    synchronized (this) {
      if (!built) {
        workers.flatMap(stores, mayUseInputs ? this::scan : this::headersOfJdk).forEach(this::add);
        built = true;
      }
    }
  }

  private void add(ScannedClass scanned) {
    ClassHeader header = scanned.header();
    header
        .supertypes()
        .forEach(
            parent ->
                subtypes.computeIfAbsent(parent, key -> new ArrayList<>()).add(header.name()));
    scanned
        .lambdaTypes()
        .forEach(
            type -> lambdaMakers.computeIfAbsent(type, key -> new TreeSet<>()).add(header.name()));
    usedInputs.addAll(scanned.usedInputs());
  }

  private List<ScannedClass> headersOfJdk(ClassStore module) {
    return program.jdk().headersIn(module).stream()
        .filter(header -> !program.isInput(header.name()))
        .map(header -> new ScannedClass(header, List.of(), List.of()))
        .toList();
  }

  private List<ScannedClass> scan(ClassStore store) {
    List<ScannedClass> classes = new ArrayList<>();
    for (String name : store.names()) {
      byte[] bytes = program.isInput(name) ? null : store.read(name);
      if (bytes != null) {
        try {
          classes.add(scan(name, new ClassReader(bytes)));
        } catch (RuntimeException corrupt) {
          // No JVM would load it, so it overrides and calls nothing.
        }
      }
    }
    return classes;
  }

  private ScannedClass scan(String name, ClassReader reader) {
    List<String> used = new ArrayList<>();
    List<String> lambdaTypes = new ArrayList<>();
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int item = 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      int tag = offset == 0 ? 0 : reader.readByte(offset - 1);
      if (tag == CLASS) {
        addIfInput(reader.readUTF8(offset, buffer), used);
      } else if (tag == INVOKE_DYNAMIC) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(offset + 2));
        addIfInput(
            Type.getReturnType(reader.readUTF8(nameAndType + 2, buffer)).getInternalName(),
            lambdaTypes);
      }
    }
    return new ScannedClass(ClassHeader.of(name, reader), used, lambdaTypes);
  }

  private void addIfInput(@Nullable String name, List<String> inputs) {
    if (name != null && program.isInput(name)) {
      inputs.add(name);
    }
  }
}
