package org.sphaera.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.sphaera.effects.Plugins;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.work.LongStep;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code sphaera} command. */
@Command(
    name = "sphaera",
    description =
        "A global astrometric solver and mission simulator. Try: sphaera run demo --out out/demo",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpAutoWidth = true,
    sortOptions = false,
    subcommands = {
      RunCommand.class,
      SimulateCommand.class,
      SolveCommand.class,
      StatusCommand.class,
      ReportCommand.class,
      ReprocessCommand.class,
      StudyCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      CompareCommand.class,
      CovarianceCommand.class,
      TransitsCommand.class,
      FitCommand.class,
      MockCommand.class,
      BenchCommand.class
    },
    footer = "%nExit status: 0 done, 1 failed, 2 bad input, 3 stopped before convergence.")
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private Main() {}

  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      scope = ScopeType.INHERIT,
      description = "Load effects from a jar (docs/plug-ins.md); may be repeated.")
  void plugins(List<Path> jars) {
    jars.forEach(Plugins::load);
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    // Unlike System.out, this lets a closed pipe or a full disk show as an error.
    PrintWriter out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)));
    System.exit(execute(out, new PrintWriter(System.err, true, UTF_8), arguments));
  }

  /** Runs a command line, and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine commandLine =
        new CommandLine(new Main())
            .registerConverter(Path.class, Main::path)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((e, unused) -> refuse(e, err))
            .setExecutionExceptionHandler((e, unused, parsed) -> explain(e, err));
    try {
      if (arguments.length == 0) {
        commandLine.usage(err);
        return BAD_INPUT;
      }
      return LongStep.watched(
          (title, total, done) -> new StageLine(err, title, total, done)::close,
          () -> commandLine.execute(arguments));
    } catch (OutOfMemoryError e) {
      err.println(
          "sphaera: out of memory; repeat the command with a larger heap, as in JAVA_OPTS=-Xmx8g, or with fewer --threads");
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** On any other exception picocli repeats the argument, and a URI may hold a secret. */
  private static Path path(String text) {
    try {
      return Locations.path(text);
    } catch (BadInputException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private static int refuse(ParameterException e, PrintWriter err) {
    if (e.getCause() instanceof BadInputException cause) {
      return explain(cause, err);
    }
    err.println("sphaera: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private static int explain(Exception e, PrintWriter err) {
    if (e instanceof BadInputException || e instanceof InvalidPathException) {
      err.println("sphaera: " + e.getMessage());
      return BAD_INPUT;
    } else if (e instanceof RunFailedException) {
      err.println("sphaera: failed: " + e.getMessage());
    } else if (e instanceof DamagedFileException) {
      err.println(
          "sphaera: failed: "
              + e.getMessage()
              + "; 'solve' falls back to what is whole, or restore the file from a copy");
    } else {
      err.println("sphaera: internal error; please report it with this trace:");
      e.printStackTrace(err);
    }
    return FAILED;
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"Sphaera " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
