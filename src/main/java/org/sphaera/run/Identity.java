package org.sphaera.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Sha256;
import org.sphaera.file.SmallText;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.avro.Input;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.store.run.Upgrade;
import org.sphaera.table.ReadOptions;

/**
 * Tells whose a directory is, even before it has a commit, and which combination a study has begun.
 *
 * <p>Scenarios are compared by their values, not by a hash, so that a release which adds a key
 * still knows the runs that an earlier one began.
 */
public record Identity(
    OriginKind kind, List<Input> inputs, ReadOptions options, Scenario scenario) {
  /** The {@link #text} of a run. */
  static final String FILE = "identity";

  /**
   * The fingerprint of the inputs and the format's version in comments, and then the scenario as
   * TOML.
   */
  public String text() {
    return "# %s\n# format %d\n%s"
        .formatted(fingerprint(inputs), SealedFiles.FORMAT_VERSION, ScenarioFiles.toToml(scenario));
  }

  /** A hash of the origin, the input files, and the way they are read. */
  String fingerprint(List<Input> files) {
    return Sha256.of(kind + Checksums.describe(files) + options.fingerprint());
  }

  /**
   * In what the work that a file describes differs from this, but for keys that are {@code free}.
   */
  public Optional<String> difference(Path file, Predicate<Key<?>> free) {
    String text = SmallText.read(file);
    if (!text.startsWith("# " + fingerprint(inputs) + "\n")
        && !Upgrade.hasInputsOf(text, inputs, options, scenario, this::fingerprint)) {
      return Optional.of("its input");
    }
    List<Key<?>> keys =
        Upgrade.identified(text, file.toString()).differences(scenario).stream()
            .filter(free.negate())
            .toList();
    return keys.isEmpty() ? Optional.empty() : Optional.of(Key.names(keys));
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
    OwnFiles.refuseLink(file);
    Optional<String> difference = difference(file, key -> key.role() == Key.Role.ENDING);
    if (difference.isPresent()) {
      throw new BadInputException(
          "%s holds another run (it differs in %s); give --out a new folder, or use 'solve' to go on with that one"
              .formatted(root, difference.get()));
    }
  }
}
