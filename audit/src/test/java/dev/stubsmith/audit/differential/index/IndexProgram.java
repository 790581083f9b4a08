package dev.stubsmith.audit.differential.index;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * One random program. Its method gets an index from somewhere, establishes a bound on it, does
 * something that may or may not break that bound, and uses the index. Each use has a line of its
 * own, so that no other warning stands in for it.
 */
final class IndexProgram {
  private static final int ENTRY_POINTS = 4;

  private final RandomGenerator random;
  private final boolean strings;
  private final String index;
  private final String sequence;
  private final List<String> lines = new ArrayList<>();
  private String closers = "";

  IndexProgram(RandomGenerator random) {
    this.random = random;
    strings = random.nextInt(3) == 0;
    index = pick("i", "i", "p", "at");
    sequence = pick("a", "a", "b", "own", "own");
  }

  String text() {
    lines.add("private void work(SEQ a, SEQ b, int p, int q) { int i = 0;");
    if (!index.equals("p") || random.nextBoolean()) {
      lines.add("IDX = " + source() + ";");
    }
    lines.add(guard());
    if (random.nextBoolean()) {
      // A use that is often safe, so that there is a reason to write annotations.
      lines.add("calls = GET(ARR; IDX)!;");
    }
    for (int count = 1 + random.nextInt(4) / 3; count > 0; count--) {
      lines.add(change());
    }
    lines.add(use());
    lines.add(closers + "}");
    boolean signed = random.nextInt(3) == 0;
    int least = random.nextInt(2);
    for (int entry = 0; entry < ENTRY_POINTS; entry++) {
      int length = least + random.nextInt(4);
      int other = random.nextBoolean() ? length : random.nextInt(5);
      lines.add(
          "public static void run%d() { new Main().work(MAKE(%d), MAKE(%d), %s, %s); }"
              .formatted(entry, length, other, number(signed), number(signed)));
    }
    String code = String.join("\n", lines).replace("IDX", index).replace("ARR", sequence);
    return expand("public class Main {\n" + IndexMembers.neededBy(code) + code + "\n}\n");
  }

  private String expand(String code) {
    String sized =
        code.replace("SEQ", strings ? "String" : "int[]")
            .replace("LEN", strings ? "length()" : "length");
    String made = strings ? sized.replaceAll("MAKE\\((\\d)\\)", "\"<$1>\"") : sized;
    for (int length = 0; strings && length < 10; length++) {
      made = made.replace("<" + length + ">", "x".repeat(length));
    }
    return made.replaceAll(
            "MAKE\\(((?:[^()]|\\(\\))*)\\)", strings ? "new String(new char[$1])" : "new int[$1]")
        .replaceAll("GET\\((.*?); (.*?)\\)!", strings ? "$1.charAt($2)" : "$1[$2]");
  }

  private String number(boolean signed) {
    if (random.nextInt(10) == 0) {
      return signed ? "Integer.MIN_VALUE" : "1 << 30";
    }
    return Integer.toString(random.nextInt(signed ? -2 : 0, 5));
  }

  private String source() {
    return pick(
        "p",
        "p",
        "q",
        "last(ARR)",
        "last(ARR)",
        "last(next())",
        "size(ARR)",
        "find(ARR, q)",
        "find(b, p)",
        "clamp(p, ARR.LEN)",
        "clamp(p, last(ARR))",
        "upTo(p, ARR.LEN)",
        "TABLE[1]",
        "TABLE[p & 1]",
        "p < 0 ? -p : p",
        "Math.abs(p)",
        "Math.min(p, ARR.LEN)",
        "ARR.LEN - 1",
        "(int) new java.util.zip.ZipEntry(\"e\").getSize()",
        "java.util.regex.Pattern.compile(\"/\").split(\"/\").length - 1",
        "new java.util.GregorianCalendar(java.util.TimeZone.getTimeZone(\"GMT-1\")).get(15) / 3600000");
  }

  private String guard() {
    return switch (random.nextInt(18)) {
      case 0, 1 -> "if (IDX < 0) return;";
      case 2 -> "if (IDX >= ARR.LEN) return;";
      case 3 ->
          "if (IDX < 0 || IDX "
              + pick(">=", ">=", ">")
              + " ARR.LEN) "
              + pick("return;", "refuse();");
      case 4, 5 -> "inRange(IDX, " + pick("ARR", "ARR", "b") + ".LEN);";
      case 6 -> pick("inside(ARR, IDX);", "upTo(IDX, ARR.LEN);");
      case 7 -> "insist(IDX >= 0 && IDX < ARR.LEN);";
      case 8 -> open("if (isIndex(ARR, IDX)) {");
      case 9 ->
          "boolean ok = IDX >= 0 && IDX < ARR.LEN; "
              + pick("", "", "IDX++; ", "ok |= q > 1; ", "ARR = b; ")
              + "if (!ok) return;";
      case 10 -> "if (IDX < 0) return; ensure(IDX);";
      case 11 -> "at = IDX & 3; IDX = at; ARR = room(" + pick("1", "2", "0") + ");";
      case 12 -> "if (q < 0 || IDX < 0 || q > 9 || IDX + q >= ARR.LEN) return;";
      case 13 ->
          open(
              "int n = 0; for (IDX = 0; IDX "
                  + pick("<", "<", "<=")
                  + " "
                  + pick("ARR.LEN", "b.LEN", "twin.LEN", "size(ARR)")
                  + " && n++ < 9; IDX++) {");
      case 14 ->
          open(
              "if (IDX < 0 || IDX > 9) return; for (int n = 0; n < 2 && IDX != ARR.LEN; n++, IDX++) {");
      case 15 -> "if (IDX < 0 || IDX >= b.LEN) return; ARR = like(b);";
      default -> "";
    };
  }

  private String change() {
    return switch (random.nextInt(9)) {
      case 0, 1 ->
          "IDX = "
              + pick(
                  "IDX / 2",
                  "IDX / 2",
                  "IDX * 2",
                  "IDX * q",
                  "-IDX",
                  "IDX % 3",
                  "IDX >> 1",
                  "IDX >>> 1",
                  "IDX << 1",
                  "IDX | 1",
                  "IDX ^ q",
                  "~IDX",
                  "Math.min(IDX, 3)",
                  "IDX & 3",
                  "(byte) (IDX + 126)",
                  "(char) IDX",
                  "(int) (IDX * 3L)",
                  "(IDX + q) / 2",
                  "Integer.valueOf(IDX + 126).byteValue()",
                  "Math.max(IDX, 0)",
                  "q > 1 ? IDX : 0")
              + ";";
      case 2 -> pick("IDX++;", "IDX--;", "q++;", "q--;", "IDX /= 2;", "IDX *= 4;");
      case 3 -> "ARR = " + pick("b", "a", "twin", "MAKE(1)", "next()", "like(b)") + ";";
      case 4 ->
          pick(
              "tick();",
              "shrink();",
              "advance(1);",
              "turn();",
              "new Mover();",
              "{ Main me = this; me.own = b; me.at++; }");
      case 5 ->
          pick(
              "java.util.Optional.of(2).map(this::advance);",
              "for (String step : new Steps()) tick();",
              "calls = (\"\" + new Steps()).length();",
              "((Runnable) this::shrink).run();");
      case 6 ->
          "try { "
              + pick("stumble();", "wrap(q);", "IDX += 2; calls = 1 / q; IDX -= 2;")
              + " } catch (ArithmeticException e) { tick(); }";
      case 7 -> pick("poke(p); IDX = TABLE[1];", "leak()[1] = q; IDX = TABLE[1];", "tick();");
      default ->
          pick(
              "if (IDX < 0) return;",
              "if (IDX > 3) return;",
              "if (IDX != 2) return;",
              "if (q > 2) ARR = b;",
              "{ int one = 1; if (one >= IDX) return; IDX = one; }");
    };
  }

  private String use() {
    String position =
        pick(
            "IDX",
            "IDX",
            "IDX",
            "IDX",
            "IDX + q",
            "IDX - 1",
            "IDX + 1",
            "IDX++",
            "IDX % (ARR.LEN + 1)",
            "ARR.LEN - 1 - IDX");
    return switch (random.nextInt(10)) {
      case 0 ->
          "if (IDX < 99) calls = (new byte["
              + pick("IDX", "(IDX * 4) % 99", "(ARR.LEN - IDX) % 99", "(q - IDX) % 99")
              + "]).length;";
      case 1, 2 ->
          strings
              ? "calls = ARR.substring("
                  + pick("IDX", "IDX + 1", "0, IDX", "1, IDX", "IDX, IDX + 1", "IDX, q", "q, IDX")
                  + ").length();"
              : "System.arraycopy(ARR, "
                  + pick("0", "IDX")
                  + ", b, 0, "
                  + pick("IDX", "q", "1")
                  + ");";
      case 3 ->
          "int k = IDX; SEQ v = ARR; Runnable later = () ->\ncalls = GET(v; "
              + pick("k", "k / 2", "k * 4 % 3")
              + ")!;\nlater.run();";
      case 4 ->
          "read(ARR, "
              + position
              + "); }"
              + closers
              + "\nprivate void read(SEQ v, int k) {\n"
              + dropClosers("calls = GET(v; " + pick("k", "k", "k / 2") + ")!;");
      case 5 -> "calls = GET(" + pick("next()", "b", "twin") + "; " + position + ")!;";
      default -> "calls = GET(ARR; " + position + ")!;";
    };
  }

  private String open(String header) {
    closers += "}";
    return header;
  }

  private String dropClosers(String line) {
    closers = "";
    return line;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
