package dev.stubsmith.cli;

import dev.stubsmith.common.InputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "stubsmith",
    description = "Infers annotations for the Checker Framework.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpAutoWidth = true,
    footer = {
      "%nExamples:",
      "  stubsmith infer src/main/java",
      "  stubsmith verify src/main/java --checker nullness",
      "  stubsmith infer --help"
    })
public final class Main {
  private Main() {}

  private static Map<String, Function<Console, Object>> commands() {
    Map<String, Function<Console, Object>> commands = new LinkedHashMap<>();
    commands.put("infer", InferCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("apply", ApplyCommand::new);
    commands.put("jdk", JdkCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("completion", console -> new AutoComplete.GenerateCompletion());
    return commands;
  }

  @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 give a console without a terminal.
  public static void main(String[] arguments) {
    QuickCompiler.preferSoon();
    boolean terminal = System.console() != null && !"dumb".equals(System.getenv("TERM"));
    System.exit(
        run(
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            terminal,
            arguments));
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  /** Runs one command and returns its exit code. */
  static int run(OutputStream out, OutputStream err, boolean terminal, String... arguments) {
    Console console = new Console(new PrintStream(out), utf8(err), terminal);
    CommandLine line = new CommandLine(new Main());
    Map<String, Function<Console, Object>> commands = commands();
    // Building a command's model is slow, so only help and completion pay for all of them.
    if (arguments.length > 0
        && commands.containsKey(arguments[0])
        && !arguments[0].equals("completion")) {
      commands.keySet().retainAll(Set.of(arguments[0]));
    }
    commands.forEach((name, command) -> line.addSubcommand(name, command.apply(console)));
    line.setOut(utf8(out)).setErr(utf8(err)).setCaseInsensitiveEnumValuesAllowed(true);
    line.setParameterExceptionHandler((e, given) -> reportUsage(e, console));
    line.setExecutionExceptionHandler((e, command, parsed) -> report(e, console));
    if (arguments.length == 0) {
      line.usage(line.getErr());
      return ExitCode.BAD_INPUT;
    }
    try {
      return line.execute(ArgumentFiles.expandMarked(arguments));
    } catch (OutOfMemoryError e) {
      console.error("stubsmith: out of memory; give Java more, as in JAVA_TOOL_OPTIONS=-Xmx8g");
      return ExitCode.BAD_INPUT;
    } catch (StackOverflowError | LinkageError | AssertionError e) {
      return report(e, console);
    }
  }

  private static int reportUsage(ParameterException failure, Console console) {
    CommandLine command = failure.getCommandLine();
    console.error("stubsmith: " + failure.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, command.getErr());
    console.error("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.BAD_INPUT;
  }

  private static int report(Throwable failure, Console console) {
    if (failure instanceof InputException || failure instanceof InvalidPathException) {
      console.error("stubsmith: " + failure.getMessage());
      return ExitCode.BAD_INPUT;
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    console.error("stubsmith: this is a bug in Stubsmith; please report it.\n" + trace);
    return ExitCode.BUG;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"stubsmith " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
