package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an earlier release wrote must keep its meaning. Add to these texts; never change them. */
class StoredFormatsTest {
  private static final String STUB_1 =
      """
      // Written by Stubsmith as project/shop/Cart.astub; the next run replaces it.
      package shop;

      import dev.stubsmith.qual.ThrowsException;
      import dev.stubsmith.qual.WritesFields;
      import org.checkerframework.dataflow.qual.SideEffectFree;

      public class Cart {
        @SideEffectFree
        public Cart() {}

        @WritesFields({"count", "weight"})
        void add(int grams);

        @ThrowsException
        @SideEffectFree
        static void refuse(String why);

        @SideEffectFree
        static int round(int grams);

        @SideEffectFree
        int size();

        @WritesFields("weight")
        void weigh(int grams);
      }
      """;

  private static final String LEDGER_1 =
      """
      # What Stubsmith wrote into these stubs, so that `check` can tell it from what people add.
      # Commit it with them.
      format 1
      dialect native
      world closed
      max-fields 8
      kinds ownership,relations,throws,writes
      java 17
      complete true

      shop.Cart#<init>(): 31cd7566
      shop.Cart#add(int): 15812e53
      shop.Cart#refuse(String): 31cd7566 f9052507
      shop.Cart#round(int): 31cd7566
      shop.Cart#size(): 31cd7566
      shop.Cart#weigh(int): 88b685b5
      """;

  private static final String WAIVERS_1 =
      """
      format 1
      broken shop.Cart#size() @SideEffectFree: it only counts
      """;

  @Test
  void aFolderOfFormatOneOpensWhole(@TempDir Path root) {
    Shop shop = new Shop(root);
    AtomicFiles.write(shop.cartStub(), STUB_1);
    AtomicFiles.write(shop.stubs.resolve("stubsmith.ledger"), LEDGER_1);
    assertThat(shop.check().out()).contains("7 promises hold");

    AtomicFiles.write(shop.stubs.resolve("waivers.txt"), WAIVERS_1);
    Shop.edit(shop.cartSource(), "return count; // size", "return calls++;");
    // A lost proof is only broken if the ledger's hash shows the promise to be Stubsmith's.
    Shop.edit(shop.cartSource(), "count++;", "count += scale();");
    assertThat(shop.findings()).containsExactly("broken shop.Cart#add(int) @WritesFields");
  }
}
