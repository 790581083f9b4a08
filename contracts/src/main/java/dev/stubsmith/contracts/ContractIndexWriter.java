package dev.stubsmith.contracts;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Lays out an index: the format, the counts of strings and classes, the strings' offsets, a sorted
 * table of class names and offsets, and then the data, which is the source, the aliases, the stubs
 * and the strings.
 */
public final class ContractIndexWriter {
  static final int FORMAT = 1;

  private ContractIndexWriter() {}

  /**
   * Encodes an index.
   *
   * @param source the version of what the stubs were taken from
   * @param aliases from other libraries' annotations to the Checker Framework's
   */
  public static byte[] write(String source, Map<String, String> aliases, List<BundledStub> stubs) {
    SortedMap<String, List<BundledStub>> byClass = new TreeMap<>();
    for (BundledStub stub : stubs) {
      byClass.computeIfAbsent(stub.stub().binaryName(), name -> new ArrayList<>()).add(stub);
    }
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    Map<String, Integer> strings = new LinkedHashMap<>();
    Function<String, Integer> intern = text -> strings.computeIfAbsent(text, t -> strings.size());
    StubEncoder encoder = new StubEncoder(data, intern);
    encoder.string(source);
    encoder.number(aliases.size());
    new TreeMap<>(aliases)
        .forEach(
            (foreign, own) -> {
              encoder.string(foreign);
              encoder.string(own);
            });
    ByteBuffer classTable = ByteBuffer.allocate(byClass.size() * 2 * Integer.BYTES);
    byClass.forEach(
        (name, ofClass) -> {
          classTable.putInt(intern.apply(name)).putInt(data.size());
          encoder.bundledStubs(ofClass);
        });
    ByteBuffer head = ByteBuffer.allocate((strings.size() + 4) * Integer.BYTES);
    head.putInt(FORMAT).putInt(strings.size()).putInt(byClass.size());
    for (String text : strings.keySet()) {
      head.putInt(data.size());
      data.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }
    head.putInt(data.size());
    ByteArrayOutputStream index = new ByteArrayOutputStream();
    index.writeBytes(head.array());
    index.writeBytes(classTable.array());
    index.writeBytes(data.toByteArray());
    return index.toByteArray();
  }
}
