package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.ClassInfo;
import org.objectweb.asm.Type;

/** An abstract object of the whole-program {@link TypeFlow} analysis. */
public sealed interface ValueSource {
  /** Any instance of exactly this class, whose code is read. */
  record ProjectObject(ClassInfo type) implements ValueSource {}

  /**
   * The array or library object that an instruction of the project makes, or gets from a library.
   */
  record LibraryObject(InstructionSite site, Type type) implements ValueSource {}

  /** Any object of a static type. */
  record AnyOfType(Type type) implements ValueSource {}

  /** A holder of all that was handed to objects which were known only by a type like this one. */
  record StoredInto(Type type) implements ValueSource {}

  /**
   * A container that is filled with any objects of a type.
   *
   * @param exhaustive whether such sources give all the elements of the value that they belong to
   * @param mapped whether the elements are a map's values
   */
  record ContainerOf(Type element, boolean exhaustive, boolean mapped) implements ValueSource {
    /** A container that may hold more besides. */
    ContainerOf(Type element) {
      this(element, false, false);
    }
  }

  /** A part of the libraries' static state. */
  record StaticState(String name) implements ValueSource {
    /** {@code System.in}, {@code out} and {@code err}. */
    static final StaticState STANDARD_STREAMS = new StaticState("standard streams");

    /** All loggers, with their handlers. */
    static final StaticState LOGGING = new StaticState("logging");

    /** What is asked when a connection is made, such as the default authenticator. */
    static final StaticState NETWORK = new StaticState("network");

    /**
     * Service providers, and what static setters such as {@code TimeZone.setDefault} were given.
     */
    static final StaticState PROVIDERS = new StaticState("providers");
  }
}
