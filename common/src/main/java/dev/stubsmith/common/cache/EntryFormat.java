package dev.stubsmith.common.cache;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** How one kind of cache entry is stored. Only the build that wrote an entry ever reads it. */
public interface EntryFormat<T> {
  void write(T value, DataOutputStream out) throws IOException;

  T read(DataInputStream in) throws IOException;

  static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static byte[] readBytes(DataInputStream in) throws IOException {
    return in.readNBytes(in.readInt());
  }

  /** As UTF-16, which unlike UTF-8 keeps an unpaired surrogate. */
  static void writeText(String text, DataOutputStream out) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(text.length() * Character.BYTES);
    bytes.asCharBuffer().put(text);
    writeBytes(bytes.array(), out);
  }

  static String readText(DataInputStream in) throws IOException {
    return ByteBuffer.wrap(readBytes(in)).asCharBuffer().toString();
  }
}
