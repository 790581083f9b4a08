package dev.stubsmith.core.report;

/**
 * A place in a file.
 *
 * @param file relative to the folder that the report is read in, where it lies below that
 * @param line 0 where it is not known
 * @param onDisk false for a file in a jar, or a library's source, which no viewer could open
 */
public record SourceLocation(String file, int line, boolean onDisk) {
  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
