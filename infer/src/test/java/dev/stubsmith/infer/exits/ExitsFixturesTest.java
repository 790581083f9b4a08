package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class ExitsFixturesTest {
  @TestFactory
  Stream<DynamicTest> fixtures(@TempDir Path scratch) throws IOException {
    return Fixtures.tests("throws", scratch);
  }
}
