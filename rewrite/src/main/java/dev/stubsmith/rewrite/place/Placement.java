package dev.stubsmith.rewrite.place;

import dev.stubsmith.stubs.claim.Claim;

/** A claim and the spot where it is to be written. */
public record Placement(Claim claim, InsertionPoint spot) {}
