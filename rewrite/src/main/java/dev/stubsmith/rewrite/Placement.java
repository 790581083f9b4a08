package dev.stubsmith.rewrite;

import dev.stubsmith.stubs.claim.Claim;

/** A claim and the spot where it is to be written. */
record Placement(Claim claim, Spot spot) {}
