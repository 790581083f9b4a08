package dev.stubsmith.infer.fact;

/**
 * Why a member does not get an annotation.
 *
 * @param annotation the one withheld, such as {@code @WritesFields}
 */
public record Obstacle(String annotation, Reason reason) {}
