package dev.stubsmith.infer.load;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.ModuleNode;

/** The modules of a JDK, read from its runtime image. */
public final class JdkImage implements AutoCloseable {
  private final SortedMap<String, ClassStore> modules = new TreeMap<>();
  private final Map<String, String> moduleOfPackage = new HashMap<>();
  private final Map<String, Set<String>> exportsOfModule = new ConcurrentHashMap<>();
  private final Map<ClassStore, List<ClassHeader>> headers = new ConcurrentHashMap<>();
  private final @Nullable FileSystem foreignImage;

  private JdkImage(@Nullable FileSystem foreignImage) {
    this.foreignImage = foreignImage;
  }

  /** The JDK that runs this program. */
  public static JdkImage running() {
    JdkImage image = new JdkImage(null);
    for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
      String name = module.descriptor().name();
      image.modules.put(name, new SystemModuleStore(module));
      for (String packageName : module.descriptor().packages()) {
        image.moduleOfPackage.put(packageName.replace('.', '/'), name);
      }
    }
    return image;
  }

  /** The JDK at a Java home, of version 9 or later. */
  public static JdkImage at(Path javaHome) {
    if (!Files.isRegularFile(javaHome.resolve("lib/modules"))) {
      throw new InputException(
          javaHome + " is not the home of a JDK 9 or later: it has no lib/modules");
    }
    try {
      FileSystem files =
          FileSystems.newFileSystem(
              URI.create("jrt:/"), Map.of("java.home", javaHome.toAbsolutePath().toString()));
      JdkImage image = new JdkImage(files);
      try (Stream<Path> folders = Files.list(files.getPath("/modules"))) {
        folders.forEach(
            folder ->
                image.modules.put(String.valueOf(folder.getFileName()), new FolderStore(folder)));
      }
      for (String module : image.modules.keySet()) {
        List<String> packages = image.descriptor(module).packages;
        if (packages != null) {
          packages.forEach(packageName -> image.moduleOfPackage.put(packageName, module));
        }
      }
      return image;
    } catch (IOException e) {
      throw InputException.cannot("read", javaHome, e);
    } catch (ProviderNotFoundException e) {
      throw new InputException("cannot read the runtime image of " + javaHome, e);
    }
  }

  /** The names of all modules, sorted. */
  public List<String> moduleNames() {
    return List.copyOf(modules.keySet());
  }

  /** The classes of a module. The image closes the store. */
  public ClassStore module(String name) {
    ClassStore store = modules.get(name);
    if (store == null) {
      throw new InputException("jdk:" + name + ": this JDK has no such module");
    }
    return store;
  }

  /** The header of each class in one of the modules. */
  public List<ClassHeader> headersIn(ClassStore module) {
    List<ClassHeader> known = headers.get(module);
    if (known == null) {
      known = new ArrayList<>();
      for (String name : module.names()) {
        byte[] bytes = Objects.requireNonNull(module.read(name));
        try {
          known.add(ClassHeader.of(name, new ClassReader(bytes)));
        } catch (IllegalArgumentException tooNew) {
          // The parser reports that, with the first class that the program needs.
        }
      }
      headers.put(module, known);
    }
    return known;
  }

  /** Reads all headers now. Most runs need them, and this can be done before there is a program. */
  public void readHeaders() {
    modules.values().forEach(this::headersIn);
  }

  /** The module that holds a package, given as {@code java/util}; null if none does. */
  public @Nullable String moduleOf(String packageName) {
    return moduleOfPackage.get(packageName);
  }

  /** Whether a package of the JDK is exported to all. */
  public boolean exports(String packageName) {
    String module = moduleOf(packageName);
    return module != null
        && exportsOfModule.computeIfAbsent(module, this::readExports).contains(packageName);
  }

  /** The full version, such as {@code 17.0.15}. */
  public String version() {
    return Objects.requireNonNullElse(descriptor("java.base").version, "unknown");
  }

  private Set<String> readExports(String module) {
    ModuleNode descriptor = descriptor(module);
    return descriptor.exports == null
        ? Set.of()
        : descriptor.exports.stream()
            .filter(export -> export.modules == null || export.modules.isEmpty())
            .map(export -> export.packaze)
            .collect(Collectors.toSet());
  }

  private ModuleNode descriptor(String module) {
    ClassNode node = new ClassNode();
    new ClassReader(Objects.requireNonNull(module(module).read("module-info"))).accept(node, 0);
    return node.module;
  }

  @Override
  public void close() {
    modules.values().forEach(ClassStore::close);
    if (foreignImage != null) {
      try {
        foreignImage.close();
      } catch (IOException e) {
        throw InputException.cannot("close", foreignImage, e);
      }
    }
  }
}
