package dev.stubsmith.rewrite;

import dev.stubsmith.stubs.claim.Claim;

/** A claim that has no place in the source, and why. */
public record Skipped(Claim claim, String reason) {}
