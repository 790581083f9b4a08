package dev.stubsmith.gradle;

import java.io.File;
import java.util.List;

/** One run of the command line. */
final class Invocation {

  /** The command and its options, without the input. */
  final List<String> arguments;

  /** The files and folders that it reads, apart from the build's own; they need not exist. */
  final List<File> reads;

  final List<File> outputFiles;
  final List<File> outputFolders;

  /** Whether it may rewrite sources or committed stubs, and so is never up to date. */
  final boolean changesInputs;

  final File javaHome;
  final List<String> jvmArgs;

  Invocation(
      List<String> arguments,
      List<File> reads,
      List<File> outputFiles,
      List<File> outputFolders,
      boolean changesInputs,
      File javaHome,
      List<String> jvmArgs) {
    this.arguments = arguments;
    this.reads = reads;
    this.outputFiles = outputFiles;
    this.outputFolders = outputFolders;
    this.changesInputs = changesInputs;
    this.javaHome = javaHome;
    this.jvmArgs = jvmArgs;
  }
}
