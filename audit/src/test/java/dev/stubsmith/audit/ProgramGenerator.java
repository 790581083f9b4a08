package dev.stubsmith.audit;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * Writes a random program with aliasing, overriding, lambdas and exceptions. Its class {@code Main}
 * is a {@link Runnable} that calls every method on heaps with and without shared parts.
 */
final class ProgramGenerator {
  private static final int METHODS = 24;
  private static final String PARAMETERS = "(Node a, Node b, boolean c, int fuel)";

  private static final String PROGRAM =
      """
      package %s;
      import java.util.*;
      interface Step { Node run(Node n); }
      class Node implements Cloneable {
        static int count;
        static Node shared;
        int x;
        long y;
        Node next = this;
        int[] ints = {0};
        Node[] kids = {this};
        List<Node> list = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        Step step = n -> n;
        Node() { list.add(this); }
        Node(Node old) { this(); next = old; ints = old.ints; list.set(0, old); }
        Node copy() {
          try { return (Node) clone(); } catch (CloneNotSupportedException e) { throw new Error(e); }
        }
        static Node apply(Step step, Node n) { return step.run(n); }
        static void demand(boolean ok) { if (!ok) throw new IllegalStateException(); }
        static void fail(Node n) { n.x++; throw new IllegalStateException(); }
        %s
      }
      class Sub extends Node {
        int z;
        %s
      }
      public class Main implements Runnable {
        interface Call { void run(Node self, Node a, Node b, boolean c); }
        public void run() {
          drive((self, a, b, c) -> Node.fail(a));
          %s
        }
        static void drive(Call call) {
          for (int shape = 0; shape < 32; shape++) {
            Node self = (shape & 1) == 0 ? new Node() : new Sub();
            Node a = (shape & 2) == 0 ? self : new Node(new Sub());
            Node b = (shape & 4) == 0 ? a : new Sub();
            Node.shared = (shape & 8) == 0 ? b : new Node();
            try {
              call.run(self, a, b, (shape & 16) == 0);
              call.run(b, self, a, (shape & 16) != 0);
            } catch (RuntimeException expected) {
            }
          }
        }
      }
      """;

  // In these templates, N is a node, S a statement, L a lambda, and M a call of another method.
  private static final List<String> NODES =
      List.of(
          "new Node()",
          "new Sub()",
          "new Node(<N>)",
          "new Node(<N>)",
          "<N>.next",
          "<N>.next",
          "<N>.kids[0]",
          "<N>.list.get(0)",
          "<N>.copy()",
          "(c ? <N> : <N>)",
          "<N>.<M>",
          "shared",
          "apply(<L>, <N>)",
          "Optional.of(<N>).map(n<V> -> <N>).get()");
  private static final List<String> LEAVES = List.of("a", "b", "this", "t", "t", "t", "new Node()");
  private static final List<String> STATEMENTS =
      List.of(
          "<N>.x++;",
          "<N>.x = 1;",
          "<N>.y += 2;",
          "<N>.next = <N>;",
          "t.next = <N>;",
          "t.kids[0] = <N>;",
          "<N>.kids[0] = <N>;",
          "<N>.ints[0]++;",
          "t.ints = <N>.ints;",
          "t.list = <N>.list;",
          "t.list.set(0, <N>);",
          "<N>.list.add(<N>);",
          "<N>.text.append(1);",
          "<N>.ints.clone()[0]++;",
          "<N>.kids.clone()[0].x++;",
          "count++;",
          "shared = <N>;",
          "System.arraycopy(<N>.kids, 0, <N>.kids, 0, 1);",
          "Arrays.fill(<N>.ints, 1);",
          "Arrays.asList(<N>.kids).get(0).y++;",
          "new ArrayList<>(<N>.list).get(0).x++;",
          "<N>.list.forEach(n<V> -> n<v>.y++);",
          "for (Node n<V> : <N>.list) n<v>.x--;",
          "<N>.<M>;",
          "<N>.<M>;",
          "<N>.<M>;",
          "<N>.<M>.x++;",
          "<N>.step.run(<N>);",
          "if ((Node) <N> instanceof Sub s<V>) s<v>.z++;",
          "demand(c);",
          "demand(!c);",
          "if (c) { <S> } else { <S> }",
          "if (!c) throw new IllegalArgumentException();",
          "for (int i<V> = 0; i<v> < 2; i<v>++) { <S> <S> }",
          "try { <S> <S> } catch (IllegalStateException e<V>) { <S> }",
          "try { <S> } finally { <S> }");
  private static final List<String> LAMBDAS =
      List.of(
          "n<V> -> n<v>.next",
          "n<V> -> <N>",
          "n<V> -> { n<v>.x++; return n<v>; }",
          "Node::copy",
          "Node::new");
  private static final List<String> ENDINGS =
      List.of(
          "return <N>;",
          "return <N>;",
          "return t;",
          "return <N>.<M>;",
          "throw new IllegalStateException();");
  private static final Pattern HOLE = Pattern.compile("<([NSLMVv])>");

  private final Random random;
  private int method;
  private int variables;

  ProgramGenerator(long seed) {
    random = new Random(seed);
  }

  String program(String packageName) {
    StringBuilder base = new StringBuilder();
    StringBuilder overriders = new StringBuilder();
    StringBuilder calls = new StringBuilder();
    for (method = 0; method < METHODS; method++) {
      base.append(method());
      if (random.nextInt(4) == 0) {
        overriders.append(method());
      }
      calls.append("drive((self, a, b, c) -> self.m" + method + "(a, b, c, 2));\n");
    }
    return PROGRAM.formatted(packageName, base, overriders, calls);
  }

  private String method() {
    String body = "<S> ".repeat(random.nextInt(4)) + pick(ENDINGS);
    return "Node m"
        + method
        + PARAMETERS
        + " {\n"
        + "  if (fuel < 0) throw new IllegalStateException();\n"
        + "  Node t = "
        + expand(pick(List.of("new Node()", "new Node(a)", "a.copy()", "c ? a : new Node()")), 0)
        + ";\n"
        + "  "
        + expand(body, 0)
        + "\n}\n";
  }

  /** Fills a template's holes. V numbers a new variable, and v repeats that number. */
  private String expand(String template, int depth) {
    int variable = variables++;
    return HOLE.matcher(template)
        .replaceAll(
            hole ->
                switch (hole.group(1)) {
                  case "N" ->
                      depth > 3 || random.nextBoolean()
                          ? pick(LEAVES)
                          : expand(pick(NODES), depth + 1);
                  case "S" -> depth > 2 ? "t.x++;" : expand(pick(STATEMENTS), depth + 1);
                  case "L" -> expand(pick(LAMBDAS), depth + 1);
                  case "M" -> expand(call(), depth + 1);
                  default -> Integer.toString(variable);
                });
  }

  /** Mostly of an earlier method, so that bounds stay tight; now and then it closes a cycle. */
  private String call() {
    int callee = random.nextInt(random.nextInt(8) == 0 ? METHODS : method + 1);
    return "m" + callee + "(<N>, <N>, " + pick(List.of("c", "c", "!c", "true")) + ", fuel - 1)";
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
