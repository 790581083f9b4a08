package dev.stubsmith.testing;

import dev.stubsmith.stubs.claim.Member;
import java.util.List;
import java.util.Optional;

/**
 * A class, field, method or parameter, as far as it is known without resolving types.
 *
 * @param name as in {@link Member#name}
 * @param overload which of the class's methods of that name, from 0; {@link #NO_METHOD} for a class
 *     or field
 * @param parameter from 1; {@link #MEMBER} or {@link #RECEIVER} otherwise
 */
record Place(String className, String name, int overload, int parameter) {
  static final int NO_METHOD = -1;
  static final int MEMBER = 0;
  static final int RECEIVER = -1;

  Place withParameter(int number) {
    return new Place(className, name, overload, number);
  }

  /** Finds the member among those of the class files, where javac keeps the source's order. */
  Optional<Member> memberAmong(List<Member> members) {
    return members.stream()
        .filter(member -> member.className().equals(className) && member.name().equals(name))
        .filter(member -> member.isMethod() == (overload != NO_METHOD))
        .skip(Math.max(overload, 0))
        .findFirst();
  }
}
