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
 * @param inspections what the holder does to the value's elements whenever it is used
 */
record HeldValue(
    Supplier<List<ValueSource>> sources,
    Type role,
    Holding holding,
    ObjectUse.@Nullable ReceiverCall entry,
    int inspections) {
  HeldValue(
      Supplier<List<ValueSource>> sources,
      Type role,
      Holding holding,
      ObjectUse.@Nullable ReceiverCall entry) {
    this(sources, role, holding, entry, 0);
  }

  HeldValue inspected(int uses) {
    return new HeldValue(sources, role, holding, entry, uses);
  }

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
    /** As a sorted collection holds its comparator, which reading it through does not call. */
    ORDER,

    /** As an element or a key. */
    ELEMENT,
    /** As a map's value. */
    MAPPED
  }

  /** What may be done to the value when this is done to the holder, as a mask of {@link Uses}. */
  int uses(int given) {
    int ofHolder =
        inspections == 0 ? given : (given & ~(Uses.NO_ELEMENTS | Uses.KEYS_ONLY)) | inspections;
    int ofElements = Uses.has(ofHolder, Uses.NO_ELEMENTS) ? 0 : ofHolder & Uses.INSPECT;
    return switch (holding) {
      case WRAPPED -> ofHolder;
      case OWNED ->
          Uses.has(ofHolder, Uses.READ | Uses.WRITE)
              ? (ofHolder & ~Uses.ELEMENTS_ONLY) | Uses.WRITE | Uses.CLOSE
              : ofHolder;
      case READ_ONLY -> ofHolder & ~(Uses.WRITE | Uses.CLOSE);
      case COPIED ->
          ofElements == 0 ? 0 : (ofHolder & Uses.KEYS_ONLY) | ofElements | Uses.ELEMENTS_ONLY;
      case ORDER ->
          Uses.has(ofHolder, Uses.COMPARE | Uses.WRITE)
              ? (ofHolder & ~Uses.ELEMENTS_ONLY) | Uses.READ
              : 0;
      case ELEMENT -> ofElements;
      case MAPPED -> Uses.has(ofHolder, Uses.KEYS_ONLY) ? 0 : ofElements;
    };
  }
}
