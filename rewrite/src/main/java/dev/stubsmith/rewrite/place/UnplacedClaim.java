package dev.stubsmith.rewrite.place;

import dev.stubsmith.stubs.claim.Claim;

/** A claim that has no place in the source, and why. */
public record UnplacedClaim(Claim claim, String reason) {}
