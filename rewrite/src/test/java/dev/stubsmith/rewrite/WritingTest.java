package dev.stubsmith.rewrite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.rewrite.write.FileTransaction;
import dev.stubsmith.rewrite.write.UnifiedDiff;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WritingTest {
  @TempDir Path folder;

  /** Saves a file, and returns the change that annotates its class. */
  private FileChange change(String name, String text, Charset charset) throws IOException {
    Files.write(folder.resolve(name), text.getBytes(charset));
    SourceFile file =
        SourceSet.read(
                List.of(new Input.Sources(folder.resolve(name))),
                SourceOptions.DEFAULT,
                Progress.SILENT)
            .files()
            .get(0);
    return new FileChange(
        file, file.withText(file.text().replace("class", "@Deprecated\nclass")), List.of());
  }

  private List<FileChange> variedChanges() throws IOException {
    return List.of(
        change("A.java", "\uFEFFclass A {}\r\n", UTF_8),
        change("B b.java", "// caf\u00e9\nclass B {}", ISO_8859_1),
        change("C\".java", "\uFEFF// x\r\nclass C {}\r\n", UTF_16LE),
        change("D.java", "// x\rclass D {}\r", UTF_8));
  }

  private void assertVariedFilesChanged() {
    assertThat(folder.resolve("A.java"))
        .hasBinaryContent("\uFEFF@Deprecated\nclass A {}\r\n".getBytes(UTF_8));
    assertThat(folder.resolve("B b.java"))
        .hasBinaryContent("// caf\u00e9\n@Deprecated\nclass B {}".getBytes(ISO_8859_1));
    assertThat(folder.resolve("C\".java"))
        .hasBinaryContent("\uFEFF// x\r\n@Deprecated\nclass C {}\r\n".getBytes(UTF_16LE));
    assertThat(folder.resolve("D.java"))
        .hasBinaryContent("// x\r@Deprecated\nclass D {}\r".getBytes(UTF_8));
  }

  @Test
  void everyOtherByteStays() throws IOException {
    FileTransaction.commit(variedChanges());
    assertVariedFilesChanged();
    assertThat(folder.toFile().list()).hasSize(4);
  }

  @Test
  void gitAppliesTheDiff() throws Exception {
    byte[] patch = UnifiedDiff.of(variedChanges(), folder);
    Process git = new ProcessBuilder("git", "apply", "-").directory(folder.toFile()).start();
    try (OutputStream in = git.getOutputStream()) {
      in.write(patch);
    }
    String complaints = new String(git.getErrorStream().readAllBytes(), UTF_8);
    assertThat(git.waitFor()).as(complaints).isZero();
    assertVariedFilesChanged();
  }

  @Test
  void linksAndPermissionsStay() throws IOException {
    Path target = Files.createFile(folder.resolve("target.txt"));
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rwxr-----"));
    Files.createSymbolicLink(folder.resolve("A.java"), target);
    FileTransaction.commit(List.of(change("A.java", "class A {}", UTF_8)));
    assertThat(folder.resolve("A.java")).isSymbolicLink();
    assertThat(target).hasContent("@Deprecated\nclass A {}");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rwxr-----");
  }

  @Test
  void aFileEditedMeanwhileStopsEverything() throws IOException {
    List<FileChange> changes =
        List.of(change("A.java", "class A {}", UTF_8), change("B.java", "class B {}", UTF_8));
    Files.writeString(folder.resolve("B.java"), "class B { int edit; }");
    assertThatThrownBy(() -> FileTransaction.commit(changes))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("B.java was modified", "no file was changed");
    assertThat(folder.resolve("A.java")).hasContent("class A {}");
    assertThat(folder.resolve("B.java")).hasContent("class B { int edit; }");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void aFailedWriteRestoresTheFilesBeforeIt() throws IOException {
    List<FileChange> changes =
        List.of(change("A.java", "class A {}", UTF_8), change("B.java", "class B {}", UTF_8));
    FileTransaction transaction =
        new FileTransaction(
            (from, to) -> {
              if (to.endsWith("B.java")) {
                assertThat(folder.resolve("A.java")).content().startsWith("@Deprecated");
                throw new IOException("locked");
              }
              Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
            });
    assertThatThrownBy(() -> transaction.run(changes))
        .hasMessageContaining("B.java: locked; no file was changed");
    assertThat(folder.resolve("A.java")).hasContent("class A {}");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void newFilesAndTheirFoldersGoAgainIfALaterWriteFails() throws Exception {
    Path path = folder.resolve("a/b/New.java");
    FileChange created =
        FileChange.creating(
            new SourceFile(path, "New.java", "New.java", UTF_8, false, "class New {}\n"));
    List<FileChange> changes = List.of(created, change("A.java", "class A {}", UTF_8));
    FileTransaction failing =
        new FileTransaction(
            (from, to) -> {
              if (to.endsWith("A.java")) {
                throw new IOException("disk full");
              }
              Files.move(from, to);
            });

    assertThatThrownBy(() -> failing.run(changes)).hasMessageContaining("no file was changed");
    assertThat(folder.toFile().list()).containsExactly("A.java");

    Process git = new ProcessBuilder("git", "apply").directory(folder.toFile()).start();
    try (var in = git.getOutputStream()) {
      in.write(UnifiedDiff.of(List.of(created), folder));
    }
    assertThat(git.waitFor()).isZero();
    assertThat(path).hasContent("class New {}\n");
  }
}
