package dev.stubsmith.stubs.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.model.ClassStub;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StubFolderTest {
  @TempDir Path root;

  private static ClassStub type(String packageName, String name) {
    return new ClassStub(
        packageName,
        name,
        ClassStub.ClassKind.CLASS,
        Set.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of());
  }

  private void write(ClassStub... project) {
    new StubFolder(root.resolve("out")).replace(new StubTree(List.of(project), List.of()));
  }

  private List<String> files() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .toList();
    }
  }

  @Test
  void aSecondRunRemovesItsStaleStubsAndNothingElse() throws IOException {
    write(type("a", "Kept"), type("a", "Gone"), type("b.c", "Gone"));
    Path folder = root.resolve("out/project/a");
    Files.copy(folder.resolve("Gone.astub"), folder.resolve("Copy.astub"));
    Files.writeString(folder.resolve("Mine.astub"), "class Mine {}");
    write(type("a", "Kept"));
    assertThat(files())
        .containsExactlyInAnyOrder(
            "out/project/a/Kept.astub", "out/project/a/Copy.astub", "out/project/a/Mine.astub");
    assertThat(root.resolve("out/project/b")).doesNotExist();
    assertThat(root.resolve("out/libraries")).isEmptyDirectory();
  }

  @Test
  void aPersonsFileInTheWayStopsTheRunBeforeAnyChange() throws IOException {
    write(type("", "Old"));
    Path mine = Files.writeString(root.resolve("out/project/New.astub"), "class New {}");
    assertThatThrownBy(() -> write(type("", "A"), type("", "New")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(mine.toString());
    assertThat(mine).hasContent("class New {}");
    assertThat(files()).containsExactlyInAnyOrder("out/project/Old.astub", "out/project/New.astub");
  }

  @Test
  void anyClassNameStaysInsideTheFolder() throws IOException {
    write(
        type("..", "../../Up"),
        type("/etc", "a\\b"),
        type("é", "Name"),
        type("é", "name"),
        type("", "L".repeat(400)));
    assertThat(files())
        .containsExactlyInAnyOrder(
            "out/project/%2E%2E%2F%2E%2E%2FUp.astub",
            "out/project/%2Fetc/a%5Cb.astub",
            "out/project/%C3%A9/Name.astub",
            "out/project/%C3%A9/name-2.astub",
            "out/project/" + "L".repeat(200) + ".astub");
  }

  @Test
  void anUnwritableFolderIsNamed() throws IOException {
    Files.writeString(root.resolve("out"), "a file");
    assertThatThrownBy(() -> write(type("", "A")))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("cannot write " + root.resolve("out"));
  }
}
