package dev.stubsmith.infer.load;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One module of the running JDK. This is several times quicker than the jrt file system. */
final class SystemModuleStore implements ClassStore {
  private final String module;
  private final ModuleReader reader;

  SystemModuleStore(ModuleReference reference) {
    module = "jdk:" + reference.descriptor().name();
    try {
      reader = reference.open();
    } catch (IOException e) {
      throw InputException.cannot("read", module, e);
    }
  }

  @Override
  public List<String> names() {
    try (Stream<String> files = reader.list()) {
      return ClassNames.among(files);
    } catch (IOException e) {
      throw InputException.cannot("read", module, e);
    }
  }

  @Override
  public byte @Nullable [] read(String name) {
    try {
      ByteBuffer buffer = reader.read(name + ClassNames.SUFFIX).orElse(null);
      if (buffer == null) {
        return null;
      }
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      reader.release(buffer);
      return bytes;
    } catch (IOException e) {
      throw InputException.cannot("read", describe(name), e);
    }
  }

  @Override
  public String describe(String name) {
    return module + "/" + name + ClassNames.SUFFIX;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw InputException.cannot("close", module, e);
    }
  }
}
