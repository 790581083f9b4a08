package dev.stubsmith.testing;

/**
 * A checker's warning. The checker module's own type is out of reach, as its tests use this module.
 */
public record ReportedWarning(String file, int line, String key, String message) {}
