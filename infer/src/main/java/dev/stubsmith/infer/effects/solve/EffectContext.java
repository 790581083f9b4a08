package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.AnnotationNameResolver;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.contract.TrustedEffects;

/** The look-ups and caches that all evaluations of the side-effect analysis share. */
record EffectContext(
    AnalysisContext context,
    AnnotationNameResolver names,
    CalleeModels callees,
    CallbackTypes callbackTypes,
    FinalFields finalFields,
    TemplateMethods templates) {
  static EffectContext of(AnalysisContext context, TrustedEffects trusted) {
    CallbackTypes callbackTypes = new CallbackTypes(context.hierarchy());
    return new EffectContext(
        context,
        new AnnotationNameResolver(context.hierarchy()),
        new CalleeModels(context, trusted, callbackTypes),
        callbackTypes,
        new FinalFields(context),
        new TemplateMethods(context));
  }
}
