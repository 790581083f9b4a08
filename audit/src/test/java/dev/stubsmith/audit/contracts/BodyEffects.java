package dev.stubsmith.audit.contracts;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The summary of a method, in terms of its own arguments. It grows while the method is analysed.
 */
final class BodyEffects {
  /** How many calls deep {@link #global} reaches. Further down lies the JDK's own housekeeping. */
  static final int MAX_DEPTH = 3;

  /** What is written through the arguments. */
  final Set<HeapRoot> writes = new HashSet<>();

  /** The effects that no argument leads to, each with the fewest calls that reach it. */
  final Map<GlobalEffect, Integer> global = new HashMap<>();

  /** By field, the older objects that new ones hold. */
  final Map<String, RootSet> captured = new HashMap<>();

  RootSet result = RootSet.NONE;

  void add(GlobalEffect effect, int depth) {
    if (depth <= MAX_DEPTH) {
      global.merge(effect, depth, Math::min);
    }
  }
}
