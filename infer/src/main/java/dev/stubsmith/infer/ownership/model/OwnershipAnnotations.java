package dev.stubsmith.infer.ownership.model;

import java.util.Set;

/** The canonical names of the Checker Framework annotations that matter here. */
public final class OwnershipAnnotations {
  private static final String MUST_CALL_QUAL = "org.checkerframework.checker.mustcall.qual.";
  private static final String CALLED_QUAL = "org.checkerframework.checker.calledmethods.qual.";

  public static final String NOT_OWNING = MUST_CALL_QUAL + "NotOwning";
  public static final String OWNING = MUST_CALL_QUAL + "Owning";
  public static final String MUST_CALL = MUST_CALL_QUAL + "MustCall";
  public static final String MUST_CALL_ALIAS = MUST_CALL_QUAL + "MustCallAlias";
  public static final String INHERITABLE_MUST_CALL = MUST_CALL_QUAL + "InheritableMustCall";
  public static final String CREATES_MUST_CALL_FOR = MUST_CALL_QUAL + "CreatesMustCallFor";
  public static final String ENSURES = CALLED_QUAL + "EnsuresCalledMethods";
  static final String ENSURES_IF = CALLED_QUAL + "EnsuresCalledMethodsIf";
  public static final String ENSURES_ON_EXCEPTION = CALLED_QUAL + "EnsuresCalledMethodsOnException";
  static final String PURE = "org.checkerframework.dataflow.qual.Pure";
  static final String SIDE_EFFECT_FREE = "org.checkerframework.dataflow.qual.SideEffectFree";

  static final Set<String> IMPURE =
      Set.of(
          "org.checkerframework.dataflow.qual.SideEffectsOnly", "dev.stubsmith.contract.Untrusted");

  private OwnershipAnnotations() {}
}
