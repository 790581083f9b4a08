package dev.stubsmith.audit.differential;


/** A checker's warning about a program, with its message key. */
public record LineWarning(int line, String key) {}
