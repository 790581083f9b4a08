package dev.stubsmith.rewrite.place;

import dev.stubsmith.stubs.claim.Claim;

/** A claim and the point where its annotation is to be inserted. */
public record Placement(Claim claim, InsertionPoint point) {}
