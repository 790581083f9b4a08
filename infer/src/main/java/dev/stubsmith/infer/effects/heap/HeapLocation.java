package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** A part of an object that can be written, or that can hold a reference. */
public sealed interface HeapLocation {
  /** A field, static or not. */
  record FieldLocation(FieldInfo field) implements HeapLocation {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof FieldLocation that && field.equals(that.field);
    }

    @Override
    public int hashCode() {
      return field.hashCode();
    }

    @Override
    public String toString() {
      return field.toString();
    }
  }

  /**
   * Any state of an object of a type, as a contract speaks of it.
   *
   * @param shallow whether a view's backing is left alone, as when an iterator advances
   */
  record TypeState(ClassInfo type, boolean shallow) implements HeapLocation {
    @Override
    public String toString() {
      return "the state of a " + type;
    }
  }

  /**
   * State that the JDK keeps to itself, and that differs from version to version.
   *
   * @param detail what is written, where the JDK's code could be read
   */
  record JdkState(@Nullable HeapLocation detail) implements HeapLocation {
    public static final JdkState ANY = new JdkState(null);

    @Override
    public String toString() {
      return detail == null ? "the JDK's own state" : detail.toString();
    }
  }

  /** The elements of an array of the same kind as another, as the target of a copy must be. */
  record ElementsLike(AbstractObject other) implements Deferred {}

  /** Not yet a location, but something that the caller is to work out. */
  non-sealed interface Deferred extends HeapLocation {}

  /** Leads from a view, such as an iterator, to the object whose {@code contents} it can change. */
  record Backing(HeapLocation contents) implements HeapLocation {}

  /** The elements of an array. */
  enum ArrayElements implements HeapLocation {
    BOOLEAN,
    CHAR,
    BYTE,
    SHORT,
    INT,
    FLOAT,
    LONG,
    DOUBLE,
    REFERENCE,
    /** Of an array whose type is not known. */
    ANY;

    /** For the type of an array; {@link #ANY} for any other. */
    public static ArrayElements of(Type array) {
      if (array.getSort() != Type.ARRAY) {
        return ANY;
      }
      return switch (StaticTypes.component(array).getSort()) {
        case Type.BOOLEAN -> BOOLEAN;
        case Type.CHAR -> CHAR;
        case Type.BYTE -> BYTE;
        case Type.SHORT -> SHORT;
        case Type.INT -> INT;
        case Type.FLOAT -> FLOAT;
        case Type.LONG -> LONG;
        case Type.DOUBLE -> DOUBLE;
        default -> REFERENCE;
      };
    }

    /** The kinds that this stands for. */
    public Set<ArrayElements> kinds() {
      return this == ANY ? EnumSet.range(BOOLEAN, REFERENCE) : EnumSet.of(this);
    }

    @Override
    public String toString() {
      return switch (this) {
        case ANY -> "an array";
        case REFERENCE -> "Object[]";
        default -> name().toLowerCase(Locale.ROOT) + "[]";
      };
    }
  }

  /** Bookkeeping that no annotation names. */
  enum Special implements HeapLocation {
    /** Written by running a stream. One that the call did not build may run any callback. */
    PIPELINE,
    /** Held by a new object of which any part may refer to anything. */
    ALL_PARTS,
    /** Held by a new object of which the parts declared in libraries may refer to anything. */
    LIBRARY_PARTS
  }
}
