package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.AnnotationNameResolver;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.library.LibraryModel;

/** The look-ups and caches that all evaluations of the side-effect analysis share. */
record EffectContext(
    AnalysisContext context,
    AnnotationNameResolver names,
    CalleeModels callees,
    CallbackTypes callbackTypes,
    FinalFields finalFields,
    LibraryModel library,
    JdkBoundary boundary) {
  static EffectContext of(AnalysisContext context, TrustedEffects trusted) {
    CallbackTypes callbackTypes = new CallbackTypes(context.hierarchy());
    CalleeModels callees = new CalleeModels(context, trusted, callbackTypes);
    return new EffectContext(
        context,
        new AnnotationNameResolver(context.hierarchy()),
        callees,
        callbackTypes,
        new FinalFields(context),
        new LibraryModel(context, trusted, callbackTypes),
        new JdkBoundary(context, callees, callbackTypes));
  }
}
