package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectFindings;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.exits.ExitFindings;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.flow.DeferredCode;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.linear.index.KnownMethod;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The whole-program information that translation reads: call resolution, models of JDK methods,
 * side effects and non-returning calls. Safe for several threads.
 */
public final class TranslationContext {
  private static final int MAX_HELPER_SIZE = 100;

  private final AnalysisContext context;
  private final OperandResolver names;
  private final DeclaredBounds written;
  private final ExitFindings exits;
  private final EffectFindings effects;
  private final Map<ClassInfo, Boolean> leaking = new ConcurrentHashMap<>();
  private final boolean relational;
  private final PrivateArrays privateArrays;
  private final Map<MethodInfo, Optional<KnownMethod>> known = new ConcurrentHashMap<>();
  private final @Nullable KnownMethod arrayClone = KnownMethod.find("[]", "clone", List.of());

  /** For {@code relational}, see {@link #isRelational}. */
  public TranslationContext(
      AnalysisContext context, OperandResolver names, DeclaredBounds written, boolean relational) {
    this.written = written;
    this.context = context;
    this.names = names;
    this.exits = context.findings(new ExitsAnalysis());
    this.effects = context.findings(new EffectsAnalysis());
    this.relational = relational;
    this.privateArrays = new PrivateArrays(context);
  }

  DeferredCode deferred() {
    return context.deferredCode();
  }

  /** The declaration whose annotations govern a call. */
  public @Nullable MethodInfo callee(MethodInsnNode call) {
    MethodInfo named = context.hierarchy().resolve(call);
    MethodInfo callee = named == null ? null : context.hierarchy().unbridged(named);
    // A signature-polymorphic call does not pass what the declaration says.
    boolean same = named != null && named.descriptor().equals(call.desc);
    return same && callee != null && callee.isStatic() == (call.getOpcode() == Opcodes.INVOKESTATIC)
        ? callee
        : null;
  }

  public @Nullable KnownMethod known(MethodInsnNode call, MethodInfo callee) {
    if (call.owner.startsWith("[")) {
      return call.name.equals("clone") ? arrayClone : null;
    }
    return callee.owner().origin().isJdk()
        ? known.computeIfAbsent(callee, TranslationContext::find).orElse(null)
        : null;
  }

  private static Optional<KnownMethod> find(MethodInfo method) {
    List<String> types =
        Stream.of(Type.getArgumentTypes(method.descriptor())).map(Type::getClassName).toList();
    return Optional.ofNullable(KnownMethod.find(method.owner().binaryName(), method.name(), types));
  }

  EffectFindings effects() {
    return effects;
  }

  @Nullable FieldInfo field(FieldInsnNode insn) {
    return context.hierarchy().resolve(insn);
  }

  /** Whether a superclass's constructor may hand a new object to code that uses its fields. */
  public boolean superclassMayLeak(ClassInfo type) {
    return leaking.computeIfAbsent(
        type, unused -> ConstructorQueries.superclassMayLeak(type, context));
  }

  @Nullable MethodFlow flowOf(MethodInfo method) {
    return context.flows().of(method);
  }

  DeclaredBounds written() {
    return written;
  }

  public PrivateArrays privateArrays() {
    return privateArrays;
  }

  /** Whether a constructor may hand its own object to other code. */
  boolean mayLeak(MethodInfo constructor) {
    return superclassMayLeak(constructor.owner())
        || ConstructorQueries.leaks(context.flows().of(constructor));
  }

  /**
   * Whether a library's method is small and static, so that its code is read for postconditions.
   */
  public boolean isLibraryHelper(MethodInfo method) {
    return relational
        && method.isStatic()
        && method.hasBody()
        && !method.owner().isInput()
        && !method.owner().origin().isJdk()
        && method.argumentTypes().stream().anyMatch(TrackedTypes::isIndexOrSequence)
        && method.body().instructions.size() <= MAX_HELPER_SIZE;
  }

  OperandResolver names() {
    return names;
  }

  ExitFindings exits() {
    return exits;
  }

  /** Whether the checker to be satisfied has Stubsmith's relational analysis. */
  public boolean isRelational() {
    return relational;
  }
}
