package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.library.ValueSource.AnyOfType;
import dev.stubsmith.infer.effects.library.ValueSource.LibraryObject;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A points-to graph of the libraries' objects, built from the project's hand-overs alone. Library
 * code is not read, so an object is taken to hold whatever was passed along with it. Thread-safe.
 */
final class LibraryHeap {
  private final LibraryTypes types;
  private final Map<ValueSource, List<HeldValue>> held = new LinkedHashMap<>();
  private final Map<Type, List<LibraryObject>> escaping = new LinkedHashMap<>();
  private final Map<Type, List<LibraryObject>> holders = new ConcurrentHashMap<>();
  private final Map<MethodInfo, BitSet> escapes = new HashMap<>();
  private final List<Type> holderTypes = new ArrayList<>();
  private final Set<FieldInfo> libraryFields = new LinkedHashSet<>();

  LibraryHeap(LibraryModel model, List<MethodInfo> projectMethods) {
    this.types = model.types();
    AnalysisContext context = model.context();
    for (HandOverScanner scan :
        context.collect(
            projectMethods,
            method ->
                Stream.ofNullable(context.flows().of(method))
                    .map(flow -> new HandOverScanner(model, flow))
                    .toList())) {
      scan.handOvers.forEach(
          one -> held.computeIfAbsent(one.holder(), key -> new ArrayList<>(2)).add(one.held()));
      escapes.put(scan.method(), scan.escaping);
      libraryFields.addAll(scan.libraryFields);
    }

    for (ValueSource holder : held.keySet()) {
      if (holder instanceof LibraryObject object && escapes(object)) {
        escaping.computeIfAbsent(object.type(), key -> new ArrayList<>()).add(object);
      } else if (holder instanceof AnyOfType any) {
        holderTypes.add(any.type());
      }
    }
  }

  /** What was handed to this very source. */
  List<HeldValue> heldBy(ValueSource holder) {
    return held.getOrDefault(holder, List.of());
  }

  /** Whether the object can be met under its type alone. */
  boolean escapes(LibraryObject object) {
    return Objects.requireNonNull(escapes.get(object.site().method())).get(object.site().index());
  }

  /** The static types under which an object of this type may have been handed something. */
  List<Type> holderTypesOf(Type type) {
    // What one of the project's objects holds is found by way of its class.
    return holderTypes.stream()
        .filter(
            other ->
                types.isProjects(type)
                    ? types.overlap(type, other)
                    : !types.isProjects(other) && types.overlapInLibraries(type, other))
        .toList();
  }

  /** The escaping objects that may have the type, and that hold something. */
  List<LibraryObject> holdersOf(Type type) {
    return holders.computeIfAbsent(type, this::findHolders);
  }

  private List<LibraryObject> findHolders(Type type) {
    List<LibraryObject> found = new ArrayList<>();
    escaping.forEach(
        (other, objects) -> {
          if (types.overlapInLibraries(type, other)) {
            for (LibraryObject object : objects) {
              boolean exact = object.site().insn().getOpcode() == Opcodes.NEW;
              if (!exact || types.is(other, type.getInternalName())) {
                found.add(object);
              }
            }
          }
        });
    return found;
  }

  /** The mutable fields that libraries declare and the project uses, on objects of the type. */
  List<FieldInfo> visibleFieldsOf(Type type) {
    return libraryFields.stream()
        .filter(field -> types.overlap(type, Type.getObjectType(field.owner().name())))
        .toList();
  }
}
