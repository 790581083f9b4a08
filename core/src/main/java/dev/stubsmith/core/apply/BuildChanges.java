package dev.stubsmith.core.apply;

/** How far {@code apply} goes to keep a project building, beyond telling what it needs. */
public enum BuildChanges {
  NONE,
  /** Writes the sources of Stubsmith's annotations into the project. */
  QUAL_SOURCES,
  /** Also adds {@code checker-qual} to the build files and module declarations. */
  ALL;

  public static BuildChanges of(boolean qualSources, boolean updateBuild) {
    return updateBuild ? ALL : qualSources ? QUAL_SOURCES : NONE;
  }
}
