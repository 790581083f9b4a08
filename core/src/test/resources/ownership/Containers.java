package own;

import java.io.*;
import java.util.*;
import org.checkerframework.checker.mustcall.qual.*;

class Containers {
  static class Table<K, V> {
    private final Map<K, V> entries = new HashMap<>();

    @NotOwning V find(K key) { return entries.get(key); }
    @NotOwning V any() { return entries.values().iterator().next(); }
    void add(K key, @Owning V value) { entries.put(key, value); }
    V put(K key, @Owning V value) { return entries.put(key, value); }
    V remove(K key) { return entries.remove(key); }
    Collection<V> values() { return entries.values(); }
    void addIfNew(K key, V value) { entries.putIfAbsent(key, value); }

    V findThenRemove(K key) {
      V value = entries.get(key);
      entries.remove(key);
      return value;
    }

    V removeByIterator() {
      Iterator<V> values = entries.values().iterator();
      V value = values.next();
      values.remove();
      return value;
    }

    V findThenRemoveByHelper(K key) {
      V value = find(key);
      remove(key);
      return value;
    }
  }

  static class Delegating<V> {
    private final Table<String, V> table = new Table<>();

    @NotOwning V find(String key) { return table.find(key); }
    void add(String key, @Owning V value) { table.add(key, value); }
    void addToTemporary(V value) { new Table<String, V>().add("", value); }
  }

  static class Pile<E> {
    private final Deque<E> items = new ArrayDeque<>();

    void push(@Owning E item) { items.push(item); }
    @NotOwning E peek() { return items.peek(); }
    E pop() { return items.pop(); }
  }

  static class Buckets<V> extends HashMap<String, V> {
    private final Map<String, List<V>> lists = new HashMap<>();

    void add(String key, @Owning V value) { put(key, value); }

    void append(String key, @Owning V value) {
      List<V> list = lists.get(key);
      if (list == null) {
        list = new ArrayList<>();
        lists.put(key, list);
      }
      list.add(value);
    }

    void appendToScratch(String key, V value) {
      List<V> list = lists.get(key);
      if (list == null) list = new ArrayList<>();
      list.add(value);
    }
  }

  static class Linked<E> {
    static class Node<E> {
      final E item;
      final Node<E> next;

      Node(E item, Node<E> next) {
        this.item = item;
        this.next = next;
      }
    }

    private Node<E> head;
    private E latest;

    void push(@Owning E item) { head = new Node<>(item, head); }
    void note(E item) { latest = item; }
    @NotOwning E peek() { return head.item; }

    E pop() {
      E item = peek();
      head = head.next;
      return item;
    }
  }

  /** The checker forbids a resource as a type argument, whatever the annotations. */
  @SuppressWarnings({"type.argument", "type.arguments.not.inferred"})
  static class Client {
    static void log(List<String> names) throws IOException {
      Table<String, Writer> writers = new Table<>();
      for (String name : names) {
        if (writers.find(name) == null) {
          writers.add(name, new FileWriter(name));
        }
        writers.find(name).write(name);
      }
      writers.remove("spare"); // warns
      for (Writer writer : writers.values()) {
        writer.close();
      }
    }
  }

  @SuppressWarnings({"type.argument", "type.arguments.not.inferred"})
  static class Concrete {
    private final Map<String, Writer> writers = new HashMap<>();
    private final List<Writer> observers = new ArrayList<>();

    @NotOwning Writer find(String name) { return writers.get(name); }
    void observe(Writer observer) { observers.add(observer); }

    void add(String name, @Owning Writer writer) {
      writers.put(name, writer); // warns
    }

    void closeAll() throws IOException {
      for (Writer writer : writers.values()) {
        writer.close();
      }
    }
  }
}
