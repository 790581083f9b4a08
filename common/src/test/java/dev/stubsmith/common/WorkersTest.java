package dev.stubsmith.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void manySmallBatchesComeBackWholeAndInOrder() {
    try (Workers workers = new Workers(4)) {
      for (int round = 0; round < 2000; round++) {
        List<Integer> items = IntStream.range(0, round % 7).boxed().toList();
        assertThat(workers.map(items, item -> item)).isEqualTo(items);
      }
    }
  }

  @Test
  void theCallerWaitsForAHelperThatIsStillAtWork() {
    CountDownLatch helperBegan = new CountDownLatch(1);
    CountDownLatch callerEnded = new CountDownLatch(1);
    Thread caller = Thread.currentThread();
    try (Workers workers = new Workers(2)) {
      List<Boolean> met =
          workers.map(
              List.of(0, 1),
              item -> {
                boolean isCaller = Thread.currentThread().equals(caller);
                if (!isCaller) {
                  helperBegan.countDown();
                  return await(callerEnded);
                }
                boolean began = await(helperBegan);
                callerEnded.countDown();
                return began;
              });
      assertThat(met).containsExactly(true, true);
    }
  }

  @Test
  void theFirstItemsFailureIsThrownWhicheverComesFirst() {
    CountDownLatch secondFailed = new CountDownLatch(1);
    Runnable first =
        () -> {
          await(secondFailed);
          throw new InputException("first");
        };
    Supplier<String> second =
        () -> {
          secondFailed.countDown();
          throw new InputException("second");
        };
    try (Workers workers = new Workers(2)) {
      assertThatThrownBy(() -> workers.alongside(first, second)).hasMessage("first");
    }
  }

  private static boolean await(CountDownLatch latch) {
    try {
      return latch.await(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
