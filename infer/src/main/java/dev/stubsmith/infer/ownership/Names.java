package dev.stubsmith.infer.ownership;

import java.util.Set;

/** The canonical names of the Checker Framework annotations that matter here. */
final class Names {
  private static final String MUST_CALL_QUAL = "org.checkerframework.checker.mustcall.qual.";
  private static final String CALLED_QUAL = "org.checkerframework.checker.calledmethods.qual.";

  static final String NOT_OWNING = MUST_CALL_QUAL + "NotOwning";
  static final String OWNING = MUST_CALL_QUAL + "Owning";
  static final String MUST_CALL = MUST_CALL_QUAL + "MustCall";
  static final String MUST_CALL_ALIAS = MUST_CALL_QUAL + "MustCallAlias";
  static final String INHERITABLE_MUST_CALL = MUST_CALL_QUAL + "InheritableMustCall";
  static final String CREATES_MUST_CALL_FOR = MUST_CALL_QUAL + "CreatesMustCallFor";
  static final String ENSURES = CALLED_QUAL + "EnsuresCalledMethods";
  static final String ENSURES_IF = CALLED_QUAL + "EnsuresCalledMethodsIf";
  static final String ENSURES_ON_EXCEPTION = CALLED_QUAL + "EnsuresCalledMethodsOnException";
  static final String PURE = "org.checkerframework.dataflow.qual.Pure";
  static final String SIDE_EFFECT_FREE = "org.checkerframework.dataflow.qual.SideEffectFree";

  static final Set<String> IMPURE =
      Set.of(
          "org.checkerframework.dataflow.qual.SideEffectsOnly", "dev.stubsmith.contract.Untrusted");

  private Names() {}
}
