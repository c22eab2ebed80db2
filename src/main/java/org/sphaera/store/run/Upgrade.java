package org.sphaera.store.run;

import static org.sphaera.store.run.Generations.NONE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.file.Sha256;
import org.sphaera.file.SmallText;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Input;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.StoredResult;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.NoiseLevel;

/** All that Sphaera knows of what earlier releases stored; docs/formats.md lists the versions. */
public final class Upgrade {
  /** The keys that say how observations are made, and whose defaults changed with version 4. */
  private static final List<Key<?>> OF_NEW_DEFAULTS = List.of(Keys.FOLLOWS_EXPOSURE, Keys.PLANETS);

  private Upgrade() {}

  /**
   * A commit in today's terms. A finished run keeps its catalogue, and one that goes on gets
   * today's errors.
   */
  static Commit commit(Commit commit) {
    if (commit.getVersion() == SealedFiles.FORMAT_VERSION) {
      return commit;
    }

    Scenario listed = ScenarioFiles.parse(commit.getScenario(), "the run's scenario");
    if (commit.getEnding() != null) {
      commit
          .getEnding()
          .setFullErrors(
              commit.getSample() != null
                  || (listed.isGiven(Keys.ATTITUDE_IN_ERRORS)
                      && listed.get(Keys.ATTITUDE_IN_ERRORS)));
    }
    commit.setScenario(ScenarioFiles.toToml(listing(commit.getScenario(), "the run's scenario")));
    Origin origin = commit.getOrigin();
    if (!origin.getSimulation().isEmpty()) {
      origin.setSimulation(
          ScenarioFiles.toToml(listing(origin.getSimulation(), "the run's simulation")));
    }
    // The cheap operator had another form.
    commit.setGenerations(
        Generations.of(commit)
            .withOperator(NONE, Kept.NOTHING)
            .withBasePoint(NONE, false)
            .stored());
    // Before version 3, only exact passes had a Q, and the residuals alone made weights
    // provisional.
    for (JournalEntry entry : commit.getJournal()) {
      StoredResult result = entry.getResult();
      result.setExact(Objects.requireNonNullElse(result.getExact(), !Double.isNaN(result.getQ())));
    }
    commit.setProvisional(
        Objects.requireNonNullElse(
            commit.getProvisional(),
            new NoiseLevel(commit.getTypicalExcess(), commit.getExcessFalling(), true).rough()));
    return commit;
  }

  /** The scenario in the text that says whose a folder is. */
  public static Scenario identified(String identity, String origin) {
    return isEarlier(identity) ? listing(identity, origin) : ScenarioFiles.parse(identity, origin);
  }

  /** The scenario in the file beside a commit, which users may edit. */
  public static Scenario edited(Commit commit, String toml, String origin) {
    return commit.getVersion() < SealedFiles.FORMAT_VERSION
        ? listing(toml, origin)
        : ScenarioFiles.parse(toml, origin);
  }

  /** Earlier releases listed every key that they had, and marked a given tolerance by a comment. */
  private static Scenario listing(String toml, String origin) {
    Scenario scenario = ScenarioFiles.parse(toml, origin).without(Keys.ATTITUDE_IN_ERRORS);
    for (Key<Double> key : ScenarioFiles.TOLERANCES) {
      if (scenario.get(key).equals(key.fallback()) && !toml.contains(key.name() + " was given")) {
        scenario = scenario.without(key);
      }
    }
    return scenario.isGiven(Keys.FOLLOWS_EXPOSURE)
        ? scenario
        : scenario.with(Keys.FOLLOWS_EXPOSURE, false);
  }

  /**
   * A scenario as it was meant for a folder. A command that is repeated on an earlier release's
   * work goes on under the defaults with which that began.
   */
  public static Scenario asBegunIn(Path folder, Scenario given) {
    Path file =
        Stream.of("identity", "combinations/001.toml")
            .map(folder::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElse(null);
    String text = file == null ? "" : SmallText.read(file);
    if (!isEarlier(text)) {
      return given;
    }
    Scenario begun = listing(text, String.valueOf(file));
    Scenario meant = given.without(Keys.EXPOSURE_S);
    for (Key<?> key : OF_NEW_DEFAULTS) {
      meant =
          given.isGiven(key) ? meant : meant.with(key.name(), ScenarioFiles.format(begun.get(key)));
    }
    return begun.get(Keys.NAME).equals("import") ? meant.with(Keys.NAME, "import") : meant;
  }

  /** Whether an earlier release's identity has these inputs, by one of its own hashes. */
  public static boolean hasInputsOf(
      String text,
      List<Input> inputs,
      ReadOptions options,
      Scenario scenario,
      Function<List<Input>, String> fingerprint) {
    if (!isEarlier(text)) {
      return false;
    }
    // Version 1 hashed even a large file in one piece.
    List<Input> unsplit =
        inputs.stream()
            .map(
                input ->
                    input.getSha256().contains(":")
                        ? new Input(
                            input.getRole(),
                            input.getPath(),
                            Sha256.of(Locations.path(input.getPath())))
                        : input)
            .toList();
    // A study had a hash of its own, which left out the frame.

    String files =
        ScenarioFiles.fileKeys(scenario).stream()
            .map(scenario::get)
            .filter(name -> !name.isEmpty())
            .map(name -> Sha256.of(Locations.path(name)))
            .collect(Collectors.joining());
    return text.startsWith("# " + fingerprint.apply(unsplit))
        || (options.frame().isEmpty()
            && text.startsWith(
                "# "
                    + Sha256.of(
                        files
                            + new TreeMap<>(options.columns())
                            + options.encoding()
                            + options.epoch())));
  }

  private static boolean isEarlier(String identity) {
    return identity.matches("(?s)# [0-9a-f]{64}\n(?!# format ).*");
  }
}
