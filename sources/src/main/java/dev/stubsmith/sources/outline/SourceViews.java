package dev.stubsmith.sources.outline;

import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.SourceFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * For each source file, a fingerprint of its view: the declarations elsewhere that can bear on
 * compiling or checking it. Like the name hashing of incremental compilers, this goes by simple
 * names and resolves none, so it errs towards seeing too much. A file sees the classes that it
 * names and their supertypes, those members of them that it names, and in turn whatever these name.
 * Thread-safe.
 */
public final class SourceViews {
  /** The methods that the language calls on a program's behalf. */
  private static final Set<String> IMPLICIT_CALLS =
      Set.of(
          "iterator", "hasNext", "next", "close", "toString", "valueOf", "values", "addSuppressed");

  private final Map<String, List<ClassOutline>> byName = new HashMap<>();
  private final Map<String, List<ClassOutline>> bySupertype = new HashMap<>();
  private final Set<String> paths = new HashSet<>();
  private final List<ClassOutline> libraries = new ArrayList<>();
  private final ViewOptions options;
  private final String packages;

  /**
   * What a view takes in besides.
   *
   * @param stubs annotations on classes of the sources or of libraries
   * @param allMembers whether members may have other names than they are declared with, as under
   *     Lombok
   * @param subtypes whether a file can tell which subtypes a class has
   */
  public record ViewOptions(List<ClassOutline> stubs, boolean allMembers, boolean subtypes) {
    /** The view of javac alone. */
    public static final ViewOptions COMPILER = new ViewOptions(List.of(), false, false);
  }

  public SourceViews(List<SourceFile> files, List<FileOutline> outlines, ViewOptions options) {
    this.options = options;
    Fingerprint ofPackages = new Fingerprint("packages");
    files.stream()
        .filter(file -> file.name().endsWith("package-info.java"))
        .forEach(file -> ofPackages.add(file.name()).add(file.text()));
    packages = ofPackages.finish();
    for (FileOutline outline : outlines) {
      for (ClassOutline type : outline.classes()) {
        paths.add(type.path());
        byName.computeIfAbsent(type.name(), name -> new ArrayList<>()).add(type);
        type.supertypes()
            .forEach(
                parent -> bySupertype.computeIfAbsent(parent, name -> new ArrayList<>()).add(type));
      }
    }
    for (ClassOutline stub : options.stubs()) {
      (paths.contains(stub.path()) ? Objects.requireNonNull(byName.get(stub.name())) : libraries)
          .add(stub);
    }
  }

  /** Whether the sources declare the class of a file such as {@code shop/Cart$1.class}. */
  public boolean declare(String classFile) {
    return classFile.endsWith(".class")
        && paths.contains(classFile.replaceFirst("(\\$[^/]*)?\\.class$", "").replace('/', '.'));
  }

  /** The cache key of a result that depends on one file, its view, and a setting's fingerprint. */
  public String keyOf(SourceFile file, FileOutline outline, String setting) {
    return new Fingerprint(setting).add(file.name()).add(file.text()).add(of(outline)).finish();
  }

  public String of(FileOutline file) {
    return new ViewClosure(file).fingerprint();
  }

  /**
   * The least set of names and declarations that holds the file's own, and all that those mention.
   */
  private final class ViewClosure {
    private final FileOutline file;
    private final Set<String> memberNames = new HashSet<>(IMPLICIT_CALLS);
    private final Set<String> classNames = new HashSet<>();
    private final Set<String> inherited = new HashSet<>();
    private final List<ClassOutline> reached = new ArrayList<>(libraries);
    private final Set<DeclarationOutline> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<String> parts = new ArrayList<>();

    ViewClosure(FileOutline file) {
      this.file = file;
    }

    String fingerprint() {
      memberNames.addAll(file.identifiers());
      file.identifiers().forEach(this::reach);
      file.extended().forEach(this::inherit);
      // A class may implement one library's interface with a method that it inherits from another's
      // class.
      boolean inheritsImplementations =
          file.classes().stream().anyMatch(type -> type.supertypes().size() > 1);
      for (int before = -1; before != memberNames.size(); ) {
        before = memberNames.size();
        for (int i = 0; i < reached.size(); i++) {
          visit(reached.get(i), i < libraries.size(), inheritsImplementations);
        }
      }
      if (options.subtypes()) {
        addSubtypes();
      }
      Collections.sort(parts);
      return new Fingerprint(packages).addAll(parts).finish();
    }

    private void reach(String name) {
      if (classNames.add(name)) {
        reached.addAll(byName.getOrDefault(name, List.of()));
      }
    }

    private void inherit(String name) {
      if (inherited.add(name)) {
        byName
            .getOrDefault(name, List.of())
            .forEach(type -> type.supertypes().forEach(this::inherit));
      }
    }

    private void visit(ClassOutline type, boolean isLibrary, boolean inheritsImplementations) {
      // A library's class may be reached through signatures that no outline has.
      if (!isLibrary || !type.header().words().isEmpty()) {
        see(type, type.header());
      }
      if (!isLibrary) {
        reach(type.outer());
      }
      boolean all =
          isLibrary
              ? inheritsImplementations
              : options.allMembers() || inherited.contains(type.name());
      for (DeclarationOutline member : type.members()) {
        if (all
            || memberNames.contains(member.name())
            || (member.implicit() && (!isLibrary || file.hasFunctions()))) {
          see(type, member);
        }
      }
    }

    private void see(ClassOutline type, DeclarationOutline declaration) {
      if (seen.add(declaration)) {
        parts.add(type.path() + " " + declaration.fingerprint());
        declaration.types().forEach(this::reach);
        declaration.words().forEach(this::reach);
        memberNames.addAll(declaration.words());
      }
    }

    /**
     * Those of the classes in view, and of all libraries' classes, whose supertypes no outline has.
     */
    private void addSubtypes() {
      Deque<String> pending = new ArrayDeque<>();
      bySupertype.keySet().stream()
          .filter(name -> classNames.contains(name) || !byName.containsKey(name))
          .forEach(pending::add);
      Set<String> met = new HashSet<>(pending);
      while (!pending.isEmpty()) {
        for (ClassOutline subtype : bySupertype.getOrDefault(pending.remove(), List.of())) {
          if (seen.add(subtype.header())) {
            parts.add(subtype.path() + " " + subtype.header().fingerprint());
          }
          if (met.add(subtype.name())) {
            pending.add(subtype.name());
          }
        }
      }
    }
  }
}
