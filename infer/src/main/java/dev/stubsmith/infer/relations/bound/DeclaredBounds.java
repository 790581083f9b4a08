package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The index annotations that members already have. Safe for several threads. */
public final class DeclaredBounds {
  private record DeclaredBound(
      List<ParsedIndexAnnotation> readings, List<Bound> bounds, Set<Target> corrected) {
    static final DeclaredBound NONE = new DeclaredBound(List.of(), List.of(), Set.of());
  }

  private static final String DOCUMENTS = "dev.stubsmith.contract.Documents";

  private final Contracts contracts;
  private final OperandResolver names;
  private final Map<Object, DeclaredBound> known = new ConcurrentHashMap<>();

  public DeclaredBounds(Contracts contracts, OperandResolver names) {
    this.contracts = contracts;
    this.names = names;
  }

  /** The annotations of a {@link MethodInfo} or {@link FieldInfo}. */
  public List<ParsedIndexAnnotation> readings(Object declaration) {
    return entry(declaration).readings;
  }

  /** The bounds on a {@link MethodInfo} or {@link FieldInfo}. */
  public List<Bound> on(Object declaration) {
    return entry(declaration).bounds;
  }

  /** Whether the annotated JDK is wrong about this place, though a checker believes it. */
  public boolean isCorrected(BoundTarget slot) {
    return entry(slot.declaration()).corrected.contains(slot.target());
  }

  /** A written bound that says at least as much, if there is one. */
  public Optional<Bound> implying(Bound bound) {
    List<Bound> written = on(bound.slot().declaration());
    return written.contains(bound)
        ? Optional.of(bound)
        : written.stream().filter(other -> other.implies(bound)).findFirst();
  }

  /** Whether CF's type rules see a written bound: whether a qualifier states it. */
  public boolean isQualifier(Bound bound) {
    for (ParsedIndexAnnotation reading : readings(bound.slot().declaration())) {
      if (!reading.hierarchies().isEmpty() && reading.bounds().contains(bound)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the member has an annotation of this type already. */
  public boolean has(Object declaration, KnownAnnotation type) {
    return readings(declaration).stream()
        .anyMatch(reading -> type.matches(reading.claim().annotation()));
  }

  /** Whether the qualifiers of a call's arguments pass to its result. */
  public boolean isPolymorphic(MethodInfo method) {
    for (ParsedIndexAnnotation reading : readings(method)) {
      if (reading.claim().annotation().simpleName().startsWith("Poly")) {
        return true;
      }
    }
    return false;
  }

  /** Whether another annotation stands where the bound's would go. */
  public boolean isTaken(Bound bound) {
    for (ParsedIndexAnnotation reading : readings(bound.slot().declaration())) {
      // The Value Checker reads signs as ranges, so a range excludes them too.
      boolean range =
          bound.hierarchy() == IndexHierarchy.LOWER_BOUND
              && reading.hierarchies().contains(IndexHierarchy.VALUE);
      if (reading.claim().target().equals(bound.slot().target())
          && (range || reading.hierarchies().contains(bound.hierarchy()))) {
        return true;
      }
    }
    return false;
  }

  private DeclaredBound entry(Object declaration) {
    DeclaredBound entry = known.get(declaration);
    if (entry == null) {
      entry = read(declaration);
      known.put(declaration, entry);
    }
    return entry;
  }

  private DeclaredBound read(Object declaration) {
    MethodInfo method = declaration instanceof MethodInfo it ? it : null;
    if (method != null && method.isConstructor() && method.owner().canonicalName() == null) {
      // A local class's constructor has hidden arguments, so its parameters cannot be numbered.
      return DeclaredBound.NONE;
    }
    Set<ParsedIndexAnnotation> readings = new LinkedHashSet<>();
    Set<Bound> bounds = new LinkedHashSet<>();
    List<DeclaredAnnotation> all =
        method != null ? contracts.on(method) : contracts.on((FieldInfo) declaration);
    Set<Target> corrected = new HashSet<>();
    for (DeclaredAnnotation declared : all) {
      if (declared.source() == AnnotationSource.BUILT_IN && isAboutBounds(declared)) {
        corrected.add(declared.target());
      }
    }
    for (DeclaredAnnotation declared : all) {
      boolean isFalse =
          declared.source() == AnnotationSource.ANNOTATED_JDK
              && declared.target().equals(Target.RETURN)
              && corrected.contains(Target.RETURN);
      if (isAboutBounds(declared) && !isFalse) {
        Member member = method != null ? method.member() : ((FieldInfo) declaration).member();
        ParsedIndexAnnotation reading =
            ParsedIndexAnnotation.of(
                new Claim(member, declared.target(), declared.annotation()), declaration, names);
        if (reading != null) {
          readings.add(reading);
          bounds.addAll(reading.bounds());
        }
      }
    }
    return readings.isEmpty()
        ? DeclaredBound.NONE
        : new DeclaredBound(List.copyOf(readings), List.copyOf(bounds), corrected);
  }

  /**
   * What the JDK's documentation promises of a method's result, beyond the annotated JDK. It is a
   * contract for libraries, and needs a proof in the inputs.
   */
  public List<Bound> documented(MethodInfo method) {
    List<Bound> bounds = new ArrayList<>(0);
    for (DeclaredAnnotation declared :
        method.owner().origin().isJdk() ? contracts.on(method) : List.<DeclaredAnnotation>of()) {
      if (declared.annotation().type().equals(DOCUMENTS)) {
        Claim claim =
            new Claim(
                method.member(),
                declared.target(),
                new Annotation(
                    KnownAnnotation.ENSURES_BOUNDS.type(), declared.annotation().values()));
        bounds.addAll(TrustedBoundAnnotations.read(claim, method, names).bounds());
      }
    }
    return bounds;
  }

  private static boolean isAboutBounds(DeclaredAnnotation declared) {
    return AnnotationTopic.of(declared.annotation()) == AnnotationTopic.BOUNDS;
  }
}
