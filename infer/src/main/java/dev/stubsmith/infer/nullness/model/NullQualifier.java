package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.stubs.claim.Annotation;

/** What a declaration says of null. */
public enum NullQualifier {
  /** Nothing, which the checker reads as non-null, or as whatever a type variable stands for. */
  UNANNOTATED,
  NON_NULL,
  NULLABLE,
  MONOTONIC,
  POLYMORPHIC;

  /** The qualifier that an annotation of any library stands for; these go by their simple names. */
  public static NullQualifier of(Annotation annotation) {
    return switch (annotation.simpleName()) {
      case "Nullable",
          "CheckForNull",
          "NullableDecl",
          "NullableType",
          "NullAllowed",
          "RecentlyNullable" ->
          NULLABLE;
      case "NonNull", "Nonnull", "NotNull", "NonNullDecl", "NonNullType", "RecentlyNonNull" ->
          NON_NULL;
      case "MonotonicNonNull", "MonotonicNonNullDecl", "MonotonicNonNullType" -> MONOTONIC;
      case "PolyNull", "PolyNullDecl", "PolyNullType" -> POLYMORPHIC;
      default -> UNANNOTATED;
    };
  }

  public boolean allowsNull() {
    return this != UNANNOTATED && this != NON_NULL;
  }

  /** The Checker Framework's annotation. */
  public Annotation annotation() {
    String name =
        switch (this) {
          case UNANNOTATED, NON_NULL -> "NonNull";
          case NULLABLE -> "Nullable";
          case MONOTONIC -> "MonotonicNonNull";
          case POLYMORPHIC -> "PolyNull";
        };
    return Annotation.of("org.checkerframework.checker.nullness.qual." + name);
  }
}
