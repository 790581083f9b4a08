package dev.stubsmith.audit.differential.leaks;

/** Programs in which a resource passes through a wrapper, a parameter, a result or generic code. */
record HandOverPrograms(Choices choices) {
  String wrapper() {
    boolean filter = choices.oneIn(2);
    String extra = choices.any("", "", "object", "static", "helper");
    String release =
        switch (extra) {
          case "object" -> "permit.giveBack();";
          case "static" -> "closed++;";
          case "helper" -> "finish();";
          default -> "";
        };
    String inner = filter ? "super.close();" : "out.close();";
    return """
        static class Permit { Permit() { opened++; } void giveBack() { closed++; } }
        static class Wrapper %s {
          %s
          Wrapper(OutputStream out) { %s %s }
          public void close() throws IOException { %s %s }
        }
        static Wrapper wrap(OutputStream out) { %s return new Wrapper(out); }
        static void scenario() throws IOException { %s }
        """
        .formatted(
            filter ? "extends FilterOutputStream" : "implements Closeable",
            (filter ? "" : "private final OutputStream out; ")
                + (extra.equals("object") || extra.equals("helper")
                    ? "final Permit permit = new Permit(); void finish() { permit.giveBack(); }"
                    : ""),
            filter ? "super(out);" : "this.out = out;",
            extra.equals("static") ? "opened++;" : "",
            release,
            choices.or(
                choices.any(
                    inner, "try { step(); } finally { " + inner + " }", "attempt(out::close);"),
                "",
                "step(); " + inner,
                "check(); " + inner,
                "if (!fails()) " + inner),
            choices.or("", "check();"),
            choices.any(
                "try (Wrapper w = new Wrapper(open())) { step(); }",
                "try (Wrapper w = wrap(open())) { step(); }",
                "try (Res r = open()) { new Wrapper(r); }",
                choices.or(
                    "wrap(open()).close();",
                    "wrap(open());",
                    "new Wrapper(open()) { public void close() { } }.close();")));
  }

  String taker() {
    String body =
        choices.or(
            choices.any(
                "quietly(r);",
                "quietlyAll(r);",
                "try (r) { step(); }",
                "Res copy = r; copy.close();",
                "try { check(); } finally { r.close(); }",
                "attempt(r::close);",
                "try (BufferedOutputStream b = new BufferedOutputStream(r)) { }"),
            "if (!fails()) quietly(r);",
            "check(); quietly(r);",
            "if (fails()) throw new IllegalArgumentException(); quietly(r);",
            "try { r.use(); r.close(); } catch (IOException e) { }",
            "kept = r;",
            "Res other = fails() ? null : r; quietly(other);",
            "firstOnly(null, r);",
            "Action later = r::close;",
            "step(); r.close();");
    // Where a call declares an exception, the checker leaves the argument with the caller.
    String declares =
        body.matches(".*(step\\(|try \\(|copy).*|try \\{ check.*") ? " throws IOException" : "";
    return """
        static Res kept;
        static void firstOnly(Res... all) { for (Res r : all) { quietly(r); return; } }
        static class Taker { void take(Res r)%1$s { %2$s } }
        static class Other extends Taker { void take(Res r) { %3$s } }
        static void pass(Taker taker, Res r)%1$s { taker.take(r); }
        static void scenario() throws IOException { Taker taker = new %4$s(); %5$s }
        """
        .formatted(
            declares,
            body,
            choices.or("quietly(r);", "", "check(); quietly(r);"),
            choices.any("Taker", "Taker", "Other"),
            choices.any("taker.take(open());", "pass(taker, open());"));
  }

  String lender() {
    String take =
        choices.any(
            "item.busy = true; opened++;",
            "item.users++; opened++;",
            "out.add(item); opened++;",
            "count.incrementAndGet(); opened++;",
            "item.retain();",
            "lock.lock(); opened++;");
    String member =
        choices.any(
            "Item get() { %s return item; }".formatted(take),
            "Item get() { for (Item each : new Item[] {item}) { %s return each; } return null; }"
                .formatted(take),
            "Item get() { mark(); return item; } private void mark() { %s }".formatted(take));
    String giveBack =
        take.contains("busy")
            ? "busy = false;"
            : take.contains("out.")
                ? "out.remove(this);"
                : take.contains("count")
                    ? "count.decrementAndGet();"
                    : take.contains("lock") ? "lock.unlock();" : "users--;";
    return choices.oneIn(2)
        ? cache()
        : """
        static class Pool {
          final Set<Object> out = new HashSet<>();
          final AtomicInteger count = new AtomicInteger();
          final java.util.concurrent.locks.Lock lock = new java.util.concurrent.locks.ReentrantLock();
          @SuppressWarnings("resourceleak") final Item item = new Item();
          class Item implements Closeable {
            boolean busy; int users;
            void retain() { users++; tally(1); }
            public void close() { %s tally(-1); }
          }
          %s
          Item peek() { return item; }
        }
        static void tally(int change) { %s }
        static void scenario() throws IOException { Pool pool = new Pool(); pool.peek(); %s }
        """
            .formatted(
                giveBack,
                member.replace("opened++;", "tally(1);"),
                "if (change > 0) opened++; else closed++;",
                choices.or(
                    "pool.get().close();",
                    "pool.get();",
                    "Pool.Item item = pool.get(); step(); item.close();"));
  }

  private String cache() {
    return """
        static class Source {
          private final Map<String, Res> byName = new HashMap<>();
          private final ThreadLocal<Res> mine = %s;
          private Res last;
          Res get() { %s }
        }
        static void scenario() throws IOException { %s }
        """
        .formatted(
            choices.any(
                "ThreadLocal.withInitial(Main::open)",
                "new ThreadLocal<Res>() { protected Res initialValue() { return open(); } }"),
            choices.any(
                "return byName.computeIfAbsent(\"a\", Main::open);",
                "return mine.get();",
                "return List.of(open()).get(0);",
                "return java.util.stream.Stream.generate(Main::open).limit(1).toList().get(0);",
                "if (last == null) last = open(); return last;",
                "byName.compute(\"a\", (k, old) -> null); byName.putAll(Map.of()); return Optional.of(\"a\").map(Main::open).get();"),
            choices.any(
                "new Source().get();",
                "new Source().get().use();",
                "Map<String, Res> local = new HashMap<>(); local.computeIfAbsent(\"a\", Main::open);"));
  }

  String generic() {
    String made =
        choices.or(
            "return maker.make();",
            "maker.make(); return maker.make();",
            "T first = maker.make(); return fails() ? null : first;");
    String scenario =
        choices.any(
            "made(Main::open);",
            "quietly(made(Main::open));",
            "quietlyAll(null, made(Main::open));",
            "quietly(fresh());",
            "made(Main::open).use();",
            "new Holder().close();",
            "Res r = made(Main::open); r.use(); r.close();",
            "new Box<Res>(Main::open).get();",
            "new Box<Res>(Main::open).get().use();",
            "new Box<Res>(null).add(open());");
    // A helper that the scenario does not use would keep a warning of its own.
    String helper =
        switch (scenario) {
          case "quietly(fresh());" -> "static Res fresh() { return made(Main::open); }";
          case "new Holder().close();" ->
              "static class Holder implements Closeable { private final Res held = made(Main::open); public void close() throws IOException { if (held != null) held.close(); } }";
          default -> "";
        };
    return """
        interface Maker<T> { T make(); }
        static <T> T made(Maker<T> maker) { %s }
        %s
        static class Box<T> {
          private final Maker<T> maker;
          private final List<T> items = new ArrayList<>();
          private T value;
          Box(Maker<T> maker) { this.maker = maker; }
          T get() { %s }
          void add(T item) { items.add(item); }
        }
        static void scenario() throws IOException { %s }
        """
        .formatted(
            made,
            helper,
            choices.or(
                "return maker.make();",
                "if (value == null) value = maker.make(); return value;",
                "items.add(maker.make()); return items.get(0);"),
            scenario);
  }
}
