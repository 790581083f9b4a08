package dev.stubsmith.infer.effects.heap;

/** One location of one object. For a static field the object is {@link Ref.Any}. */
public record Cell(Ref object, Location location) {}
