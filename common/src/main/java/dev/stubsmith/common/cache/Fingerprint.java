package dev.stubsmith.common.cache;

import dev.stubsmith.common.BugException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;

/** A SHA-256 hash of a sequence of values, built up one by one. Not thread-safe. */
public final class Fingerprint {
  private final MessageDigest digest;

  /** The purpose keeps apart the fingerprints of different things with the same parts. */
  public Fingerprint(String purpose) {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new BugException("SHA-256, which every JVM has", e);
    }
    add(purpose);
  }

  public Fingerprint add(String text) {
    return add(text.getBytes(StandardCharsets.UTF_8));
  }

  public Fingerprint add(byte[] bytes) {
    digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    digest.update(bytes);
    return this;
  }

  public Fingerprint addAll(Collection<String> texts) {
    add(Integer.toString(texts.size()));
    texts.forEach(this::add);
    return this;
  }

  /** The hash, in hexadecimal. Nothing may be added afterwards. */
  public String finish() {
    return HexFormat.of().formatHex(digest.digest());
  }
}
