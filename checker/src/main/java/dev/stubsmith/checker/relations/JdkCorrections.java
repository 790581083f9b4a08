package dev.stubsmith.checker.relations;

import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;
import org.checkerframework.javacutil.ElementUtils;
import org.jspecify.annotations.Nullable;

/** Stubsmith's corrections of the annotated JDK's integer and length annotations on results. */
final class JdkCorrections {
  private final BundledContracts contracts = new BundledContracts();
  private final Elements elements;

  JdkCorrections(Elements elements) {
    this.elements = elements;
  }

  /** All that is true of the method's result; null if the annotated JDK is right about it. */
  @Nullable List<Relation> ofResult(ExecutableElement method) {
    return on(method, BundledStub.Bundle.BUILT_IN)
        .reduce(IndexQualifier::and)
        .map(IndexQualifier::relations)
        .orElse(null);
  }

  /** Whether the annotated JDK itself bounds the method's result. */
  boolean isAnnotated(ExecutableElement method) {
    return on(method, BundledStub.Bundle.ANNOTATED_JDK).findAny().isPresent();
  }

  private Stream<IndexQualifier> on(ExecutableElement method, BundledStub.Bundle bundle) {
    TypeElement owner = (TypeElement) NodeVariables.ownerOf(method);
    String signature = ElementUtils.getSimpleSignature(method).replace(",", ", ");
    return contracts.find(elements.getBinaryName(owner).toString()).stream()
        .filter(found -> found.origin() == bundle)
        .flatMap(found -> found.stub().methods().stream())
        .filter(stub -> stub.simpleSignature().equals(signature))
        .flatMap(stub -> PlacedAnnotation.on(stub).stream())
        .filter(
            placed ->
                placed.target().equals(Target.RETURN) || placed.target().equals(Target.METHOD))
        .map(PlacedAnnotation::annotation)
        .flatMap(one -> Stream.ofNullable(IndexQualifier.of(one.type(), one::literals)));
  }
}
