package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.effects.contract.AnnotationNameResolver;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * The expressions of {@code @SideEffectsOnly}. One covers every expression that starts with it, so
 * a write that cannot be named in full is named by as much of its path as can be.
 */
final class SideEffectsOnlyExpressions {
  private final AnalysisContext context;
  private final AnnotationNameResolver names;
  private final AliasCheck aliases;

  SideEffectsOnlyExpressions(AnalysisContext context, AliasCheck aliases) {
    this.context = context;
    this.names = new AnnotationNameResolver(context.hierarchy());
    this.aliases = aliases;
  }

  EffectAnnotationResult express(MethodInfo method, EffectSummary bound) {
    Set<AccessPath> paths = new LinkedHashSet<>();
    for (Map.Entry<HeapCell, EvidenceChain> write : bound.writes().entrySet()) {
      AccessPath path = nameablePart(pathOf(write.getKey()), method);
      if (path == null) {
        EvidenceChain evidence = write.getValue();
        return new EffectAnnotationResult.Withheld(
            Reason.of(
                "this cannot be named from this, a parameter or a static: " + evidence.summary(),
                evidence.steps()));
      }
      paths.add(path);
    }
    List<AccessPath> shortest =
        paths.stream()
            .filter(
                path ->
                    paths.stream().noneMatch(other -> !other.equals(path) && covers(other, path)))
            .toList();
    if (shortest.size() > context.options().maxFields()) {
      return new EffectAnnotationResult.Withheld(
          Reason.of(
              "it writes more than --max-fields allows (" + context.options().maxFields() + ")"));
    }
    Reason alias = aliases.uncoveredRead(method, bound, shortest);
    return alias != null
        ? new EffectAnnotationResult.Withheld(alias)
        : new EffectAnnotationResult.Expressed(
            Annotation.of(
                KnownAnnotation.SIDE_EFFECTS_ONLY.type(),
                shortest.stream().map(path -> text(path, method)).sorted().toList()));
  }

  /** The way to a written cell, as far as it is known; null if it may start anywhere. */
  static @Nullable AccessPath pathOf(HeapCell cell) {
    if (cell.location() instanceof FieldLocation named && named.field().isStatic()) {
      return AccessPath.ofStatic(named.field());
    }
    if (!(cell.object() instanceof AccessPath path)) {
      return null;
    }
    List<HeapLocation> steps = new ArrayList<>(path.steps());
    steps.add(cell.location());
    return new AccessPath(
        path.argument(),
        path.staticRoot(),
        false,
        path.deep()
            ? List.of()
            : steps.stream().takeWhile(FieldLocation.class::isInstance).toList());
  }

  static boolean covers(AccessPath expression, AccessPath path) {
    return expression.argument() == path.argument()
        && Objects.equals(expression.staticRoot(), path.staticRoot())
        && expression.steps().size() <= path.steps().size()
        && expression.steps().equals(path.steps().subList(0, expression.steps().size()));
  }

  private @Nullable AccessPath nameablePart(@Nullable AccessPath path, MethodInfo method) {
    if (path == null) {
      return null;
    }
    FieldInfo root = path.staticRoot();
    boolean receiver = path.argument() == 0 && !method.isStatic();
    boolean hiddenParameter =
        method.parameterOf(path.argument()) < 1
            || (method.isConstructor() && method.owner().canonicalName() == null);
    if (root == null ? !receiver && hiddenParameter : !isNameable(root, method.owner())) {
      return null;
    }
    ClassInfo type =
        names.classOf(root == null ? method.argumentTypes().get(path.argument()) : root.type());
    List<HeapLocation> steps = new ArrayList<>();
    for (HeapLocation step : path.steps()) {
      FieldInfo field = ((FieldLocation) step).field();
      if (field.has(Opcodes.ACC_SYNTHETIC)) {
        // An enclosing instance or a captured variable: no expression below this one reaches it.
        return null;
      }
      if (type == null
          || !field.equals(context.hierarchy().field(type, field.name()))
          || !isNameable(field, method.owner())) {
        break;
      }
      steps.add(step);
      type = names.classOf(field.type());
    }
    return new AccessPath(path.argument(), root, false, steps);
  }

  private static boolean isNameable(FieldInfo field, ClassInfo from) {
    ClassInfo owner = field.owner();
    if (field.has(Opcodes.ACC_SYNTHETIC)
        || owner.canonicalName() == null
        || WritesFieldsEntries.isInternal(field)) {
      return false;
    }
    boolean nearby =
        owner.packageName().equals(from.packageName())
            && !field.has(Opcodes.ACC_PRIVATE)
            && !owner.has(Opcodes.ACC_PRIVATE);
    return owner.equals(from)
        || nearby
        || (field.has(Opcodes.ACC_PUBLIC) && owner.has(Opcodes.ACC_PUBLIC));
  }

  private static String text(AccessPath path, MethodInfo method) {
    List<FieldInfo> fields =
        Stream.concat(
                Stream.ofNullable(path.staticRoot()),
                path.steps().stream().map(step -> ((FieldLocation) step).field()))
            .toList();
    return new FieldExpression(path.argument(), fields).text(method);
  }
}
