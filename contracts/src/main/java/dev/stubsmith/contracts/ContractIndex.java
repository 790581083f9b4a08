package dev.stubsmith.contracts;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A reader for the binary index of bundled stubs that {@link ContractIndexWriter} writes. Opening
 * decodes nothing but the aliases: classes are found by binary search, and strings are decoded when
 * needed.
 */
final class ContractIndex {
  private final ByteBuffer bytes;
  private final int strings;
  private final int stringTable;
  private final int classes;
  private final int classTable;
  private final int data;
  private final String source;
  private final Map<String, String> aliases = new HashMap<>();

  ContractIndex(byte[] content) throws IOException {
    bytes = ByteBuffer.wrap(content);
    if (bytes.getInt() != ContractIndexWriter.FORMAT) {
      throw new IOException("not in format " + ContractIndexWriter.FORMAT);
    }
    strings = bytes.getInt();
    classes = bytes.getInt();
    stringTable = bytes.position();
    classTable = stringTable + (strings + 1) * Integer.BYTES;
    data = classTable + classes * 2 * Integer.BYTES;
    StubDecoder preamble = decoderAt(0);
    source = preamble.string();
    for (int count = preamble.number(); count > 0; count--) {
      aliases.put(preamble.string(), preamble.string());
    }
  }

  String source() {
    return source;
  }

  Map<String, String> aliases() {
    return aliases;
  }

  List<BundledStub> find(String binaryName) {
    int low = 0;
    int high = classes - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int row = classTable + middle * 2 * Integer.BYTES;
      int order = string(bytes.getInt(row)).compareTo(binaryName);
      if (order == 0) {
        return decoderAt(bytes.getInt(row + Integer.BYTES)).bundledStubs();
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return List.of();
  }

  private StubDecoder decoderAt(int offset) {
    return new StubDecoder(bytes.duplicate().position(data + offset), this::string);
  }

  private String string(int number) {
    int row = stringTable + Objects.checkIndex(number, strings) * Integer.BYTES;
    int start = bytes.getInt(row);
    int length = bytes.getInt(row + Integer.BYTES) - start;
    return new String(bytes.array(), data + start, length, StandardCharsets.UTF_8);
  }
}
