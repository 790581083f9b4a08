package dev.stubsmith.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BundledContractsTest {
  private final BundledContracts contracts = new BundledContracts();

  private List<String> annotations(String className, BundledStub.Bundle origin, String signature) {
    return contracts.find(className).stream()
        .filter(found -> found.origin() == origin)
        .flatMap(found -> found.stub().methods().stream())
        .filter(method -> method.simpleSignature().equals(signature))
        .flatMap(method -> PlacedAnnotation.on(method).stream())
        .map(placed -> placed.target().label() + " " + placed.annotation())
        .toList();
  }

  @Test
  void holdsTheAnnotatedJdkAndTheStubsThatCheckersLoad() {
    assertThat(annotations("java.util.Map$Entry", BundledStub.Bundle.ANNOTATED_JDK, "getKey()"))
        .contains("method @Pure");
    assertThat(annotations("java.net.Socket", BundledStub.Bundle.RESOURCE_STUB, "<init>()"))
        .containsExactly("return @MustCall({})");
    assertThat(
            annotations(
                "org.apache.logging.log4j.Logger", BundledStub.Bundle.CHECKER_STUB, "info(String)"))
        .contains("method @SideEffectFree");
    assertThat(contracts.find("no.Such")).isEmpty();
  }

  @Test
  void leavesOutTheStubsThatUsersMustAskFor() {
    assertThat(
            annotations(
                "java.util.Collection", BundledStub.Bundle.CHECKER_STUB, "contains(Object)"))
        .isEmpty();
  }

  @Test
  void translatesAliases() {
    Annotation foreign =
        Annotation.of("javax.annotation.Nonnull").with("when", new Value.Expression("ALWAYS"));
    assertThat(contracts.aliasOf(foreign))
        .contains(Annotation.of("org.checkerframework.checker.nullness.qual.NonNull"));
    assertThat(contracts.aliasOf(Annotation.of("unheard.of.Nullable"))).isEmpty();
  }

  @Test
  void anIndexGivesBackWhatWasPutIn() throws IOException {
    String text =
        """
        package p;
        import org.checkerframework.checker.nullness.qual.*;
        import dev.stubsmith.contract.Marker;
        @Marker public @NonNull class A<@Nullable T extends Object & @NonNull Runnable> {
          @Marker(a = {1, 5000000000L}, b = false, c = String.class, d = x.Y.Z, e = "größe") static int[] f;
          <U> A(@Nullable A<T> this, @Marker Map<? super U, @Nullable ?> m, int @Nullable ... rest);
        }
        interface B { List<? extends T> g(); }
        """;
    List<BundledStub> stubs =
        new StubReader()
            .read(StubText.of("t", text)).classes().stream()
                .map(type -> new BundledStub(BundledStub.Bundle.BUILT_IN, type))
                .toList();
    ContractIndex index =
        new ContractIndex(ContractIndexWriter.write("1.0", Map.of("a", "b"), stubs));
    assertThat(index.find("p.A")).containsExactly(stubs.get(0));
    assertThat(index.find("p.B")).containsExactly(stubs.get(1));
    assertThat(index.aliases()).isEqualTo(Map.of("a", "b"));
    assertThat(index.source()).isEqualTo("1.0");
  }
}
