package dev.stubsmith.stubs.semantics;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a method of one of the JDK's containers does with elements, by its documented contract. */
public enum ElementAccess {
  /** Returns an element that stays. */
  READ(
      "get getOrDefault computeIfAbsent putIfAbsent getKey getValue getFirst getLast first last"
          + " peek peekFirst peekLast element elementAt firstElement lastElement floor ceiling"
          + " lower higher firstKey lastKey firstEntry lastEntry floorEntry ceilingEntry"
          + " lowerEntry higherEntry orElse orElseThrow"),
  /** Returns a view or an iterator over the same elements. */
  VIEW(
      "values keySet entrySet iterator listIterator descendingIterator elements subList headMap"
          + " tailMap subMap descendingMap reversed"),
  /** Advances an iterator. The element stays only if the iterator is a view of a container. */
  NEXT("next previous nextElement"),
  /** Keeps its last argument, and drops nothing. */
  ADD("add addFirst addLast addElement push"),
  /** Keeps its last argument in place of another element, which it may return. */
  REPLACE("put set setValue getAndSet"),
  /** May drop elements, and return one. A method that no other constant names counts as this. */
  REMOVE(""),
  /** Drops nothing. */
  OTHER(
      "size isEmpty isPresent contains containsAll containsKey containsValue indexOf lastIndexOf"
          + " hasNext hasPrevious hasMoreElements offer offerFirst offerLast addAll forEach stream"
          + " toArray toString equals hashCode length <init>");

  private static final Map<String, ElementAccess> BY_NAME =
      Stream.of(values())
          .flatMap(
              access ->
                  Stream.of(access.methods.split(" ", -1)).map(name -> Map.entry(name, access)))
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  private final String methods;

  ElementAccess(String methods) {
    this.methods = methods;
  }

  public static ElementAccess of(String method) {
    return BY_NAME.getOrDefault(method, REMOVE);
  }

  /** Whether an owning collection takes over the last argument of its method of this name. */
  public static boolean takesOver(String method) {
    return of(method) == ADD || method.equals("put");
  }
}
