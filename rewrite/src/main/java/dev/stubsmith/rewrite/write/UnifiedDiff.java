package dev.stubsmith.rewrite.write;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.SourceFile;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Prints changes as a patch for {@code git apply}, with each file's bytes as they are stored. */
public final class UnifiedDiff {
  private static final int CONTEXT = 3;

  private UnifiedDiff() {}

  /**
   * A patch to apply in {@code folder}; for files outside it, in the nearest folder that holds all.
   */
  public static byte[] of(List<FileChange> changes, Path folder) {
    Path base = baseOf(changes, folder);
    StringBuilder patch = new StringBuilder();
    for (FileChange change : changes) {
      String path = base.relativize(change.realPath()).toString().replace(File.separatorChar, '/');
      List<String> before = linesOf(change.before());
      List<String> lines =
          UnifiedDiffUtils.generateUnifiedDiff(
              change.createsFile() ? "/dev/null" : quoted("a/" + path),
              quoted("b/" + path),
              before,
              DiffUtils.diff(before, linesOf(change.after())),
              CONTEXT);
      for (int i = 0; i < lines.size(); i++) {
        // The library numbers the lines of an empty file from 1, which git takes for another file.
        String line =
            before.isEmpty() && i == 2 ? lines.get(i).replace("-1,0", "-0,0") : lines.get(i);
        boolean heading = i < 2 || line.startsWith("@@");
        patch
            .append(line)
            .append(heading ? "\n" : line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
      }
    }
    return patch.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  /** The folder in which the patch applies. git refuses a path that climbs out of it. */
  public static Path baseOf(List<FileChange> changes, Path folder) {
    Path base;
    try {
      base = folder.toRealPath();
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
    for (FileChange change : changes) {
      while (!change.realPath().startsWith(base) && base.getParent() != null) {
        base = base.getParent();
      }
    }
    return base;
  }

  /** Lines as git sees them: bytes, one to a character, up to and with each line feed. */
  private static List<String> linesOf(SourceFile file) {
    return file.text().isEmpty()
        ? List.of()
        : List.of(new String(file.bytes(), StandardCharsets.ISO_8859_1).split("(?<=\n)"));
  }

  private static String quoted(String path) {
    StringBuilder quoted = new StringBuilder();
    for (byte each : path.getBytes(StandardCharsets.UTF_8)) {
      boolean plain = each >= ' ' && each != '"' && each != '\\';
      quoted.append(plain ? Character.toString(each) : String.format("\\%03o", each & 0xff));
    }
    return quoted.indexOf("\\") >= 0
        ? "\"" + quoted + "\""
        : path + (path.contains(" ") ? "\t" : "");
  }
}
