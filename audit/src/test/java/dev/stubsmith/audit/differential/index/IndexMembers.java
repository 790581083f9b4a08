package dev.stubsmith.audit.differential.index;

import java.util.List;
import java.util.regex.Pattern;

/**
 * The helpers and fields that a generated program may use. Each is declared only if it is named.
 */
final class IndexMembers {
  /**
   * A declaration, which names only those after it. In its text, {@code SEQ} is the type of the
   * program's sequences, {@code LEN} their length, and {@code MAKE(n)} a new one.
   */
  private record Member(String name, String text) {}

  private static final List<Member> MEMBERS =
      List.of(
          new Member("last", "static int last(SEQ v) { return v.LEN - 1; }"),
          new Member("size", "static int size(SEQ v) { return v.LEN; }"),
          new Member(
              "find",
              "static int find(SEQ v, int k) { for (int j = 0; j < v.LEN; j++) if (j >= k) return j; return -1; }"),
          new Member(
              "clamp", "static int clamp(int k, int n) { return Math.max(0, Math.min(k, n)); }"),
          new Member("next", "SEQ next() { return MAKE(calls++ == 0 ? 4 : 1); }"),
          new Member(
              "inRange", "static void inRange(int k, int n) { if (k < 0 || k >= n) refuse(); }"),
          new Member(
              "upTo",
              "static int upTo(int k, int n) { if (k < 0 || k > n) throw new IllegalStateException(); return k; }"),
          new Member(
              "inside",
              "static void inside(SEQ v, int k) { if (k < 0 || k >= v.LEN) throw new IllegalStateException(); }"),
          new Member(
              "isIndex", "static boolean isIndex(SEQ v, int k) { return k >= 0 && k < v.LEN; }"),
          new Member(
              "insist",
              "static void insist(boolean b) { if (!b) throw new IllegalStateException(); }"),
          new Member("refuse", "static void refuse() { throw new IllegalStateException(); }"),
          new Member(
              "ensure",
              "void ensure(int k) { if (k > 64) throw new IllegalStateException(); if (k >= own.LEN) own = MAKE(k + 1); }"),
          new Member(
              "room",
              "SEQ room(int n) { if (at > 64) throw new IllegalStateException(); if (own.LEN < at + n) own = MAKE(at + n); return own; }"),
          new Member("like", "static SEQ like(SEQ v) { return MAKE(v.LEN); }"),
          new Member(
              "wrap", "void wrap(int k) { at++; calls = 6 / k; if (at >= own.LEN) at = 0; }"),
          new Member("turn", "void turn() { if (++at >= own.LEN) at = 0; }"),
          new Member("stumble", "void stumble() { at += 3; throw new ArithmeticException(); }"),
          new Member("Mover", "final class Mover { Mover() { advance(2); } }"),
          new Member(
              "Steps",
              "final class Steps implements Iterable<String> { public java.util.Iterator<String> iterator() { advance(2); return java.util.Collections.emptyIterator(); } @Override public String toString() { advance(2); return \"\"; } }"),
          new Member("advance", "int advance(int k) { return at += k; }"),
          new Member("shrink", "void shrink() { own = MAKE(1); }"),
          new Member("tick", "void tick() { calls++; }"),
          new Member("poke", "static void poke(int k) { TABLE[1] = k; }"),
          new Member("leak", "static int[] leak() { return TABLE; }"),
          new Member("TABLE", "private static final int[] TABLE = {0, 2, 1};"),
          new Member("twin", "private final SEQ twin = MAKE(3);"),
          new Member("own", "private SEQ own = MAKE(3);"),
          new Member("at", "private int at;"),
          new Member("calls", "private int calls;"));

  private IndexMembers() {}

  /** The declarations that some code needs, one to a line. */
  static String neededBy(String code) {
    StringBuilder declarations = new StringBuilder();
    for (Member member : MEMBERS) {
      if (Pattern.compile("\\b" + member.name + "\\b").matcher(code + declarations).find()) {
        declarations.append(member.text).append('\n');
      }
    }
    return declarations.toString();
  }
}
