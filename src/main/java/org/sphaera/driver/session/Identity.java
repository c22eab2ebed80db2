package org.sphaera.driver.session;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Sha256;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.avro.Input;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.input.SmallText;

/**
 * Tells whose a directory is, even before it has a commit.
 *
 * <p>Scenarios are compared by their values, not by a hash, so that a release which adds a key
 * still knows the runs that an earlier one began.
 *
 * @param inputs a hash of the origin, the input files, and the way they are read
 * @param inputsInVersion1 that hash as format version 1 had it, which differs for large files
 */
record Identity(String inputs, Supplier<String> inputsInVersion1, Scenario scenario) {
  /** The hash in a comment on the first line, and then the scenario as TOML. */
  static final String FILE = "identity";

  static Identity of(OriginKind kind, List<Input> given, ReadOptions options, Scenario scenario) {
    String reading = options.fingerprint();
    Function<List<Input>, String> hash =
        inputs -> Sha256.of(kind + Checksums.describe(inputs) + reading);
    return new Identity(hash.apply(given), () -> hash.apply(Checksums.unsplit(given)), scenario);
  }

  void write(RunDirectory directory) {
    directory.writeText(FILE, heading(inputs) + ScenarioFiles.toToml(scenario));
  }

  /** Refuses another run's directory, and unless it may be {@code shared}, one with other files. */
  void refuseAnotherRun(RunDirectory directory, boolean shared) {
    Path root = directory.root();
    Path file = root.resolve(FILE);
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new BadInputException(root + " is a file; give --out a new or empty folder");
    } else if (!Files.isRegularFile(file)) {
      Optional<Path> occupant = shared ? Optional.empty() : directory.occupant();
      if (occupant.isPresent()) {
        throw new BadInputException(
            "%s holds other files, such as %s; give --out a new or empty folder"
                .formatted(root, root.relativize(occupant.get())));
      }
      return;
    }
    String text = SmallText.read(file);
    if (!text.startsWith(heading(inputs)) && !text.startsWith(heading(inputsInVersion1.get()))) {
      throw anotherRun(root, "its input differs");
    }
    List<Key<?>> differences =
        ScenarioFiles.parse(text, file.toString()).differences(scenario).stream()
            .filter(key -> !KeyRoles.leavesIterationAlone(key))
            .toList();
    if (!differences.isEmpty()) {
      throw anotherRun(root, "it differs in " + KeyRoles.names(differences));
    }
  }

  private static String heading(String inputs) {
    return "# " + inputs + "\n";
  }

  private static BadInputException anotherRun(Path root, String why) {
    return new BadInputException(
        "%s holds another run (%s); give --out a new folder, or use 'solve' to go on with that one"
            .formatted(root, why));
  }
}
