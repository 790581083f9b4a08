package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.contract.Names;
import dev.stubsmith.infer.effects.contract.TrustedEffects;

/** What all evaluations share. */
record Knowledge(
    Context context,
    Names names,
    Callees callees,
    CallbackTypes callbackTypes,
    FinalFields finalFields,
    TemplateMethods templates) {
  static Knowledge of(Context context, TrustedEffects trusted) {
    CallbackTypes callbackTypes = new CallbackTypes(context.hierarchy());
    return new Knowledge(
        context,
        new Names(context.program(), context.hierarchy()),
        new Callees(context, trusted, callbackTypes),
        callbackTypes,
        new FinalFields(context),
        new TemplateMethods(context));
  }
}
