package dev.stubsmith.audit.differential.leaks;

import java.util.ArrayList;
import java.util.List;

/**
 * Programs around a class that keeps resources in fields, and disposes of them more or less well.
 */
final class OwnerPrograms {
  private final Choices choices;
  private final String disposer;
  private final boolean mutable;
  private final boolean twoFields;
  private final String guard;
  private final List<String> members = new ArrayList<>();

  OwnerPrograms(Choices choices) {
    this.choices = choices;
    disposer = choices.any("close", "close", "stop", "hangUp", "commit");
    mutable = choices.oneIn(2);
    twoFields = choices.oneIn(3);
    guard = choices.any("", "", "", "flag", "running", "atomic", "getter");
  }

  String program() {
    boolean takes = !twoFields && choices.oneIn(3);
    members.add("private %sRes a%s;".formatted(mutable ? "" : "final ", twoFields ? ", b" : ""));
    members.add(
        takes
            ? "Owner(Res a) { " + choices.or("", "check();") + " this.a = a; }"
            : "Owner() throws IOException { "
                + (mutable ? choices.any("", "if (steps == 0) ") : "")
                + "a = open();"
                + (twoFields ? " b = open();" : "")
                + choices.or("", "", " check();", " step();")
                + " }");
    members.add("Res get() { return a; }");
    members.add("public void %s() throws IOException { %s }".formatted(disposer, disposal()));
    if (disposer.equals("commit")) {
      members.add("public void rollback() throws IOException { %s }".formatted(disposal()));
    }
    String client = "o.get().use();" + (mutable ? reopening() : "") + addFlag();
    String made = choices.oneIn(5) ? "Sub" : "Owner";
    String subclass =
        made.equals("Owner")
            ? ""
            : "static class Sub extends Owner { %s public void %s() throws IOException { %s } }\n"
                .formatted(
                    takes ? "Sub(Res a) { super(a); }" : "Sub() throws IOException { }",
                    disposer,
                    choices
                        .or(
                            "try { step(); } finally { super.D(); }",
                            "",
                            "step(); super.D();",
                            "check(); super.D();")
                        .replace("D(", disposer + "("));
    String end =
        disposer.equals("commit")
            ? choices.any(
                "o.commit();", "o.rollback();", "if (fails()) o.rollback(); else o.commit();")
            : "o." + disposer + "();";
    String later =
        mutable
            ? choices.or(
                "",
                "o.reopen();",
                "try { o.reopen(); } catch (IOException e) { return; } " + end,
                "Action later = o::reopen; later.run();",
                "attempt(o.later());")
            : "";
    if (later.contains("later()")) {
      members.add("Action later() { return () -> reopen(); }");
    }
    return "static class Owner%s {\n%s}\n%sstatic void scenario() throws IOException {\n  Owner o = new %s(%s);\n  %s\n  %s\n}\n"
        .formatted(
            disposer.equals("close") ? " implements Closeable" : "",
            String.join("\n", members).indent(2),
            subclass,
            made,
            takes ? "open()" : "",
            choices.or("try { %s } finally { %s }", "%s %s", "%s").formatted(client, end),
            later);
  }

  private String disposal() {
    String test =
        switch (guard) {
          case "flag" -> "if (over) return; over = true; ";
          case "running" -> "if (!running) return; running = false; ";
          case "atomic" ->
              choices.any(
                  "if (over.getAndSet(true)) return; ",
                  "if (!over.compareAndSet(false, true)) return; ");
          case "getter" -> "if (isOver()) return; over = true; ";
          default -> "";
        };
    String first =
        choices.or(
            "",
            "step(); ",
            "check(); ",
            "if (fails()) return; ",
            "if (fails()) throw new RuntimeException(); ",
            "if (fails()) throw new IllegalStateException(); ");
    return test
        + first
        + (twoFields
            ? choices
                .or("try { %s } finally { %s }", "%s %s", "%s")
                .formatted(closing("a"), closing("b"))
            : closing("a"));
  }

  private String closing(String field) {
    String text =
        choices.or(
            choices.any(
                "if (F != null) F.close();",
                "quietly(F);",
                "quietlyAll(F);",
                "{ Res copy = F; if (copy != null) copy.close(); }",
                "if (F != null) attempt(F::close);",
                "attempt(() -> quietly(F));",
                "HELPER",
                mutable
                    ? "{ Res old = F; F = null; if (old != null) old.close(); }"
                    : "try { F.use(); } finally { F.close(); }"),
            "if (F != null) { F.use(); F.close(); }",
            "if (F != null) attempt(() -> { F.use(); F.close(); });",
            "try { check(); quietly(F); } catch (IllegalStateException e) { }",
            "{ Action never = () -> quietly(F); }",
            mutable ? "{ Res old = F; F = null; step(); quietly(old); }" : "F.flush();",
            mutable ? "quietly(F); F = open();" : "");
    if (text.equals("HELPER")) {
      String name = "release" + members.size();
      int place = members.size();
      members.add("");
      members.set(
          place,
          "private void %s() throws IOException { %s %s }"
              .formatted(name, choices.or("", "step();", "check();"), closing(field)));
      return name + "();";
    }
    return text.replaceAll("\\bF\\b", field);
  }

  private String reopening() {
    String reset =
        switch (guard) {
          case "flag", "getter" -> "over = false;";
          case "running" -> "running = true;";
          case "atomic" -> "over.set(false);";
          default -> "";
        };
    String swap =
        choices.or(
            choices.any(
                "quietly(a); a = open();",
                "if (a == null) a = open();",
                "Res old = a; a = null; quietly(old); a = open();",
                "Res old = a; a = open(); quietly(old);",
                disposer + "(); a = open();"),
            "a = open();",
            "Res old = a; a = open(); step(); quietly(old);",
            "a = null; a = open();",
            "Res old = a; quietly(a); a = open(); quietly(old); a = open();");
    members.add(
        "void reopen() throws IOException { %s %s }"
            .formatted(swap, choices.or(reset, "", "step(); " + reset)));
    return choices.any(
        " o.reopen();", " o.reopen(); o.reopen();", " o." + disposer + "(); o.reopen();");
  }

  /**
   * Declares the flag, and perhaps a method that sets it without closing. Returns the call of that.
   */
  private String addFlag() {
    String set =
        switch (guard) {
          case "flag", "getter" -> "over = true;";
          case "running" -> "running = false;";
          default -> "over.set(true);";
        };
    switch (guard) {
      case "flag", "getter" ->
          members.add("private boolean over; boolean isOver() { return over; }");
      case "running" ->
          members.add(0, "private boolean running = " + choices.or("true", "false") + ";");
      case "atomic" -> members.add("private final AtomicBoolean over = new AtomicBoolean();");
      default -> {
        return "";
      }
    }
    String abandon = choices.or("", set, set + " " + disposer + "();");
    members.add("void abandon() throws IOException { " + abandon + " }");
    return " o.abandon();";
  }
}
