package dev.stubsmith.infer.effects.library;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * An edge of the {@link LibraryHeap}: a value that a library object holds.
 *
 * @param role the type under which it was handed over
 * @param entry the call that made the holder, if the value was its receiver
 */
record HeldValue(
    Supplier<List<ValueSource>> sources,
    Type role,
    Holding holding,
    ObjectUse.@Nullable ReceiverCall entry) {
  /** How the holder relates to the value, which limits what it does with it. */
  enum Holding {
    /** As a wrapper or a view: it may do anything that is done to itself. */
    WRAPPED,
    /** It may drain and close the value even when it is only read itself, as a scanner does. */
    OWNED,
    /** As a stream holds its source. */
    READ_ONLY,
    /** It holds only the value's elements. */
    COPIED,
    /** As an element or a key. */
    ELEMENT,
    /** As a map's value. */
    MAPPED
  }

  /** What may be done to the value when this is done to the holder, as a mask of {@link Uses}. */
  int uses(int ofHolder) {
    int inspections = Uses.has(ofHolder, Uses.NO_ELEMENTS) ? 0 : ofHolder & Uses.INSPECT;
    return switch (holding) {
      case WRAPPED -> ofHolder;
      case OWNED ->
          Uses.has(ofHolder, Uses.READ | Uses.WRITE)
              ? (ofHolder & ~Uses.ELEMENTS_ONLY) | Uses.WRITE | Uses.CLOSE
              : ofHolder;
      case READ_ONLY -> ofHolder & ~(Uses.WRITE | Uses.CLOSE);
      case COPIED ->
          inspections == 0 ? 0 : (ofHolder & Uses.KEYS_ONLY) | inspections | Uses.ELEMENTS_ONLY;
      case ELEMENT -> inspections;
      case MAPPED -> Uses.has(ofHolder, Uses.KEYS_ONLY) ? 0 : inspections;
    };
  }
}
