package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one checker's dataflow tracks, and where it may warn. Each answer errs towards yes. */
interface CheckerModel {
  /** The models of the checkers with these short names. */
  static List<CheckerModel> of(
      List<String> checkers, VisibleAnnotations annotations, Hierarchy hierarchy) {
    return Stream.<CheckerModel>of(
            new NullnessCheckerModel(annotations),
            new IndexCheckerModel(annotations),
            new ResourceLeakCheckerModel(annotations, hierarchy))
        .filter(model -> checkers.stream().anyMatch(model.topic()::isReadBy))
        .toList();
  }

  /** The topic of the checker's own annotations. */
  AnnotationTopic topic();

  /** Whether the checker may know more of the field than its declaration says, until a call. */
  boolean refines(FieldInfo field);

  /** The same for the result of a method, if that is deterministic. */
  boolean refinesResultOf(MethodInfo callee);

  /** Whether the checker may warn at the instruction, depending on what it knows there. */
  boolean checks(MethodAccesses code, int index);

  /**
   * Whether its refinements relate values to each other. Then any check may rest on any of them,
   * and a new test adds to what is known instead of replacing it.
   */
  boolean isRelational();

  default BitSet checksIn(MethodAccesses code) {
    BitSet checks = new BitSet();
    IntStream.range(0, code.flow().size())
        .filter(index -> checks(code, index))
        .forEach(checks::set);
    return checks;
  }
}
