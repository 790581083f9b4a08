package dev.stubsmith.infer.nullness.initialization;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state in which a helper may find its receiver, and what a checker needs in order to agree.
 *
 * @param onlyUnfinished whether it is never called on a finished object
 * @param frame the class up to which the fields are set; null if the helper needs none to be
 * @param required the further fields that each caller has set
 * @param premises of the fields being set at the calls
 * @param related the helpers that it calls, and its overriders, which need their annotations too
 * @param unset the nullable fields that are still unset where the frame's class counts as complete
 * @param call a call during construction
 * @param proved whether it is safe by the code alone, and not just by declared types
 */
public record ReceiverState(
    boolean onlyUnfinished,
    @Nullable ClassInfo frame,
    Set<FieldInfo> required,
    Set<NullPremise> premises,
    Set<MethodInfo> related,
    Set<FieldInfo> unset,
    InstructionSite call,
    boolean proved) {
  private static final String PACKAGE = "org.checkerframework.checker.initialization.qual.";

  public Claim claimOn(MethodInfo helper) {
    Annotation annotation =
        Annotation.of(PACKAGE + (onlyUnfinished ? "UnderInitialization" : "UnknownInitialization"));
    return new Claim(
        helper.member(),
        Target.RECEIVER,
        frame == null
            ? annotation
            : annotation.with(
                "value", new Value.ClassLiteral(Objects.requireNonNull(frame.canonicalName()))));
  }

  /** Whether an annotation says that an object may be unfinished. */
  public static boolean isStatedBy(Annotation annotation) {
    return annotation.type().equals(PACKAGE + "UnderInitialization")
        || annotation.type().equals(PACKAGE + "UnknownInitialization");
  }
}
