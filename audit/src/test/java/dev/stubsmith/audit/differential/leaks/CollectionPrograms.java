package dev.stubsmith.audit.differential.leaks;

/** Programs around a class that keeps resources in a collection, a map or an array. */
record CollectionPrograms(Choices choices) {
  private static final String PROGRAM =
      """
      static class Keeper%s {
        %s
        %s
        public void %s() throws IOException { %s }
      }
      static void scenario() throws IOException {
        Keeper k = new Keeper();
        %s
      }
      """;

  String program() {
    String kind = choices.any("list", "list", "set", "deque", "map", "map", "array");
    String disposer = choices.any("close", "stop");
    String methods =
        kind.equals("map")
            ? mapMethods()
            : kind.equals("array")
                ? "void put(String key) { keep(open()); } void keep(Res r) { all[%s] = r; } void drop() { }"
                    .formatted(choices.or("size++", "0"))
                : collectionMethods(kind);
    String use = "k.put(\"a\"); k.put(\"b\"); step(); k.put(\"a\"); k.drop();";
    return PROGRAM.formatted(
        disposer.equals("close") ? " implements Closeable" : "",
        declaration(kind),
        methods,
        disposer,
        drain(kind),
        choices
            .or(
                "try { %s } finally { k.%s(); }",
                "%s k.%s();", "%s", "try { %s } finally { k.%s(); } k.put(\"c\");")
            .formatted(use, disposer));
  }

  private String declaration(String kind) {
    return switch (kind) {
      case "list" ->
          "private final List<Res> all = %s;"
              .formatted(
                  choices.any(
                      "new ArrayList<>()", "Collections.synchronizedList(new LinkedList<>())"));
      case "set" ->
          "private final Set<Res> all = %s;"
              .formatted(choices.or("new HashSet<>()", "new TreeSet<>((x, y) -> 0)"));
      case "deque" -> "private final Deque<Res> all = new ArrayDeque<>();";
      case "map" ->
          "private final Map<String, Res> all = %s;"
              .formatted(
                  choices.or(
                      choices.any("new HashMap<>()", "new TreeMap<>()"),
                      "new LinkedHashMap<>() { protected boolean removeEldestEntry(Map.Entry<String, Res> e) { return size() > 1; } }"));
      default -> "private final Res[] all = new Res[9]; private int size;";
    };
  }

  private String collectionMethods(String kind) {
    String put =
        choices.any(
            "void put(String key) { all.add(open()); }",
            "void put(String key) { keep(open()); } void keep(Res r) { all.add(r); }");
    String drop =
        choices.or(
            choices.any(
                "",
                "for (Iterator<Res> it = all.iterator(); it.hasNext(); ) { Res r = it.next(); if (fails()) { it.remove(); quietly(r); } }",
                "for (Res r : all) r.flush();",
                kind.equals("deque") ? "quietly(all.poll());" : ""),
            "all.clear();",
            "all.removeIf(r -> true);",
            "Iterator<Res> it = all.iterator(); it.next(); it.remove();",
            "all.remove(all.iterator().next());",
            "Collection<Res> same = all; same.retainAll(List.of());",
            "for (Iterator<Res> it = all.iterator(); it.hasNext(); ) { Res r = it.next(); it.remove(); r.close(); step(); it.next(); it.remove(); }",
            kind.equals("deque")
                ? "all.poll();"
                : kind.equals("list")
                    ? choices.any(
                        "all.remove(0);", "all.set(0, null);", "all.subList(0, 1).clear();")
                    : "all.clear();");
    return put + " void drop() throws IOException { " + drop + " }";
  }

  private String mapMethods() {
    String put =
        choices.or(
            choices.any(
                "Res r = all.get(key); if (r == null) { r = open(); all.put(key, r); } return r;",
                "if (!all.containsKey(key)) all.put(key, open()); return all.get(key);",
                "quietly(all.put(key, open())); return all.get(key);",
                "return all.computeIfAbsent(key, Main::open);"),
            "all.put(key, open()); return all.get(key);",
            "all.putIfAbsent(key, open()); return all.get(key);",
            "if (all.get(\"z\") == null) all.put(key, open()); return all.get(key);",
            "if (!all.containsKey(key)) { all.put(key, open()); all.put(key, open()); } return null;");
    String drop =
        choices.or(
            choices.any("", "quietly(all.remove(\"a\"));"),
            "all.remove(\"a\");",
            "all.keySet().remove(\"a\");",
            "all.values().clear();",
            "all.entrySet().forEach(e -> e.setValue(null));",
            "all.replace(\"a\", null);");
    return "Res put(String key) { " + put + " } void drop() { " + drop + " }";
  }

  private String drain(String kind) {
    String all = kind.equals("map") ? "all.values()" : "all";
    if (kind.equals("array")) {
      return "for (Res r : all) quietly(r);";
    }
    return choices
        .or(
            choices.any(
                "for (Res r : ALL) quietly(r);",
                "ALL.forEach(Main::quietly);",
                "for (Res r : new ArrayList<>(ALL)) quietly(r); all.clear();",
                "ALL.forEach(r -> quietly(r)); all.clear();",
                kind.equals("deque")
                    ? "Res r; while ((r = all.poll()) != null) quietly(r);"
                    : kind.equals("map")
                        ? "for (Map.Entry<String, Res> e : all.entrySet()) quietly(e.getValue());"
                        : "if (all.isEmpty()) return; for (Res r : all) quietly(r);"),
            "for (Res r : ALL) if (r != null) r.close();",
            "for (Res r : ALL) { quietly(r); break; }",
            "all.clear(); for (Res r : ALL) quietly(r);",
            "for (Res r : ALL) if (!fails()) quietly(r);",
            "step(); for (Res r : ALL) quietly(r);",
            "ALL.forEach(r -> { check(); quietly(r); });",
            "ALL.stream().limit(1).forEach(Main::quietly);",
            "for (Res r : ALL) { quietly(r); check(); }",
            "for (Iterator<Res> it = ALL.iterator(); it.hasNext(); ) { quietly(it.next()); if (it.hasNext()) it.next(); }")
        .replace("ALL", all);
  }
}
