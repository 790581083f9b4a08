package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Combines two stubs of one declaration. The first gives the names and the shape; the second adds
 * its annotations wherever the first has the same place. Where both put the same annotation type on
 * a type, the second one's values win, as with a later stub file in the Checker Framework.
 */
public final class StubMerger {
  /** The qualifiers of one hierarchy, of which a type has only one. */
  private static final Pattern NULLNESS =
      Pattern.compile(
          "org\\.checkerframework\\.checker\\.nullness\\.qual\\.(Nullable|NonNull|MonotonicNonNull|PolyNull)");

  private StubMerger() {}

  /** The header and the members of both. */
  public static ClassStub classes(ClassStub base, ClassStub more) {
    return headers(base, more)
        .withMembers(
            members(base.fields(), more.fields(), FieldStub::name, StubMerger::fields),
            members(
                base.methods(), more.methods(), MethodStub::simpleSignature, StubMerger::methods),
            members(base.classes(), more.classes(), ClassStub::name, StubMerger::classes));
  }

  /** The annotations on the class and its type parameters from both; the members of the first. */
  public static ClassStub headers(ClassStub base, ClassStub more) {
    return base.withHeader(
        union(base.annotations(), more.annotations()),
        override(base.typeAnnotations(), more.typeAnnotations()),
        pairwise(base.typeParameters(), more.typeParameters(), StubMerger::typeParameters));
  }

  public static FieldStub fields(FieldStub base, FieldStub more) {
    return base.with(
        union(base.annotations(), more.annotations()), types(base.type(), more.type()));
  }

  public static MethodStub methods(MethodStub base, MethodStub more) {
    StubType receiver = base.receiver();
    StubType other = more.receiver();
    return new MethodStub(
        base.name(),
        base.modifiers(),
        union(base.annotations(), more.annotations()),
        pairwise(base.typeParameters(), more.typeParameters(), StubMerger::typeParameters),
        types(base.result(), more.result()),
        receiver == null ? other : other == null ? receiver : types(receiver, other),
        pairwise(base.parameters(), more.parameters(), StubMerger::parameters));
  }

  private static Parameter parameters(Parameter base, Parameter more) {
    return base.with(
        union(base.annotations(), more.annotations()), types(base.type(), more.type()));
  }

  private static TypeParameter typeParameters(TypeParameter base, TypeParameter more) {
    // Whether "extends Object" is written decides which bounds an annotation applies to.
    boolean explicitObject = more.bounds().size() == 1 && isObject(more.bounds().get(0));
    return new TypeParameter(
        base.name(),
        override(base.annotations(), more.annotations()),
        base.bounds().isEmpty() && explicitObject
            ? more.bounds()
            : pairwise(base.bounds(), more.bounds(), StubMerger::types));
  }

  private static StubType types(StubType base, StubType more) {
    List<Annotation> annotations = override(base.annotations(), more.annotations());
    if (base instanceof StubType.Named named && more instanceof StubType.Named other) {
      return new StubType.Named(
          named.name(),
          pairwise(named.arguments(), other.arguments(), StubMerger::types),
          annotations);
    }
    if (base instanceof StubType.ArrayOf array && more instanceof StubType.ArrayOf other) {
      return new StubType.ArrayOf(types(array.component(), other.component()), annotations);
    }
    if (base instanceof StubType.Wildcard wildcard && more instanceof StubType.Wildcard other) {
      return new StubType.Wildcard(bounds(wildcard, other), wildcard.isSuper(), annotations);
    }
    return base;
  }

  private static @Nullable StubType bounds(StubType.Wildcard base, StubType.Wildcard more) {
    StubType bound = base.bound();
    StubType other = more.bound();
    if (other == null || base.isSuper() != more.isSuper()) {
      return bound;
    }
    if (bound == null) {
      return isObject(other) ? other : null;
    }
    return types(bound, other);
  }

  private static boolean isObject(StubType type) {
    return type.simpleName().equals("Object");
  }

  /** The annotations of both lists in order, each once. */
  static List<Annotation> union(List<Annotation> first, List<Annotation> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  private static List<Annotation> override(List<Annotation> base, List<Annotation> more) {
    if (base.isEmpty() || more.isEmpty()) {
      return base.isEmpty() ? more : base;
    }
    List<Annotation> merged = new ArrayList<>(base);
    merged.removeIf(old -> more.stream().anyMatch(other -> replaces(other, old)));
    merged.addAll(more);
    return merged;
  }

  private static <T> List<T> pairwise(List<T> base, List<T> more, BinaryOperator<T> merge) {
    if (base.size() != more.size()) {
      return base;
    }
    List<T> merged = new ArrayList<>();
    for (int i = 0; i < base.size(); i++) {
      merged.add(merge.apply(base.get(i), more.get(i)));
    }
    return merged;
  }

  /** Overloads may share a key, so the n-th of one side goes with the n-th of the other. */
  private static <T> List<T> members(
      List<T> base, List<T> more, Function<T, String> key, BinaryOperator<T> merge) {
    Map<String, Deque<Integer>> unpaired = new HashMap<>();
    for (int i = 0; i < base.size(); i++) {
      unpaired.computeIfAbsent(key.apply(base.get(i)), k -> new ArrayDeque<>()).add(i);
    }
    List<T> merged = new ArrayList<>(base);
    for (T member : more) {
      Integer partner = unpaired.getOrDefault(key.apply(member), new ArrayDeque<>()).poll();
      if (partner == null) {
        merged.add(member);
      } else {
        merged.set(partner, merge.apply(merged.get(partner), member));
      }
    }
    return merged;
  }

  private static boolean replaces(Annotation later, Annotation earlier) {
    return later.type().equals(earlier.type())
        || (NULLNESS.matcher(later.type()).matches() && NULLNESS.matcher(earlier.type()).matches());
  }
}
