package org.sphaera.driver.session;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.file.Sha256;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.Input;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.input.SmallText;

/** All that Sphaera knows of what earlier releases stored; docs/formats.md lists the versions. */
public final class Upgrade {
  /** The keys that say how observations are made, and whose defaults changed with version 4. */
  private static final List<Key<?>> OF_NEW_DEFAULTS = List.of(Keys.FOLLOWS_EXPOSURE, Keys.PLANETS);

  private Upgrade() {}

  /**
   * A scenario as it was meant for a folder. A command that is repeated on an earlier release's
   * work goes on under the defaults with which that began.
   */
  public static Scenario asBegunIn(Path folder, Scenario given) {
    Path file =
        Stream.of(Identity.FILE, "combinations/001.toml")
            .map(folder::resolve)
            .filter(Files::isRegularFile)
            .findFirst()
            .orElse(null);
    String text = file == null ? "" : SmallText.read(file);
    if (!isEarlier(text)) {
      return given;
    }
    Scenario begun = ScenarioFiles.parse(text, String.valueOf(file));
    Scenario meant = given.without(Keys.EXPOSURE_S);
    for (Key<?> key : OF_NEW_DEFAULTS) {
      meant =
          given.isGiven(key) ? meant : meant.with(key.name(), ScenarioFiles.format(begun.get(key)));
    }
    return begun.get(Keys.NAME).equals("import") ? meant.with(Keys.NAME, "import") : meant;
  }

  /**
   * Whether an earlier release's {@link Identity#text} has these inputs, by one of its own hashes.
   */
  static boolean hasInputsOf(String text, Identity identity) {
    if (!isEarlier(text)) {
      return false;
    }
    // Version 1 hashed even a large file in one piece.
    List<Input> unsplit =
        identity.inputs().stream()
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
    Scenario scenario = identity.scenario();
    ReadOptions options = identity.options();
    String files =
        ScenarioFiles.fileKeys(scenario).stream()
            .map(scenario::get)
            .filter(name -> !name.isEmpty())
            .map(name -> Sha256.of(Locations.path(name)))
            .collect(Collectors.joining());
    return text.startsWith("# " + identity.fingerprint(unsplit))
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
