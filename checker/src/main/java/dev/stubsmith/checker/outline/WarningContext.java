package dev.stubsmith.checker.outline;

import dev.stubsmith.stubs.claim.Member;
import java.util.Set;

/**
 * The members whose annotations may bear on a warning. Each set also holds what its members inherit
 * annotations from: overridden methods and supertypes.
 *
 * @param enclosing the methods, fields and classes that hold the warning, and the methods that its
 *     lambdas implement
 * @param parameters those of the enclosing method, counted from 1, that feed the warning
 * @param atWarning the members that the warning's own statement or condition uses
 * @param feeding those, and the members used together with the same variables elsewhere in the body
 * @param assigned the fields among those that are written there
 * @param earlier the calls that may run before the warning
 * @param intervening the earlier calls that follow a use of the warning's own fields or getters,
 *     and so may have made the checker forget something
 * @param nearby every member that the body uses, and the fields of the class around it; outside any
 *     method, all members of that class
 */
public record WarningContext(
    Set<Member> enclosing,
    Set<Integer> parameters,
    Set<Member> atWarning,
    Set<Member> feeding,
    Set<Member> assigned,
    Set<Member> earlier,
    Set<Member> intervening,
    Set<Member> nearby) {
  static final WarningContext NONE =
      new WarningContext(
          Set.of(), Set.of(), Set.of(), Set.of(), Set.of(), Set.of(), Set.of(), Set.of());
}
