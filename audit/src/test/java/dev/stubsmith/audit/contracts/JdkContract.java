package dev.stubsmith.audit.contracts;

import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the effect contract of a method promises. */
record JdkContract(MethodInfo method, EffectContract contract) {
  /** A stream's methods have no bound: they run the stream and their callbacks. */
  boolean isPipeline() {
    return contract.bound() == null;
  }

  boolean isDeterministic() {
    return !isPipeline() && KnownAnnotation.PURE.matches(contract.bound());
  }

  boolean has(String mark) {
    return contract.marks().stream().anyMatch(each -> each.simpleName().equals(mark));
  }

  boolean writesNothing() {
    return !isPipeline() && KnownAnnotation.of(contract.bound()).meansNoWrites();
  }

  /** The arguments that it may write; {@link HeapRoot#STATIC} stands for any other expression. */
  Set<Integer> written() {
    return isPipeline() || writesNothing() ? Set.of() : arguments(Stream.of(contract.bound()));
  }

  Set<Integer> returned() {
    return arguments(contract.marks().stream().filter(each -> each.simpleName().equals("Returns")));
  }

  private Set<Integer> arguments(Stream<Annotation> annotations) {
    return annotations
        .flatMap(each -> each.texts("value").stream())
        .map(text -> text.split("\\.", -1)[0])
        .map(
            root ->
                root.equals("this")
                    ? 0
                    : root.startsWith("#")
                        ? method.argumentOf(Integer.parseInt(root.substring(1)))
                        : HeapRoot.STATIC)
        .filter(argument -> argument < method.argumentTypes().size())
        .collect(Collectors.toSet());
  }
}
