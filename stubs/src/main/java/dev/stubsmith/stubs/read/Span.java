package dev.stubsmith.stubs.read;

/**
 * A character range of a file's {@link StubText#text()}.
 *
 * @param line of its first character, from 1
 * @param end exclusive
 */
public record Span(int line, int start, int end) {}
