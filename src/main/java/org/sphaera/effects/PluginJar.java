package org.sphaera.effects;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.sphaera.file.Sha256;
import org.sphaera.scenario.Scenario;

/**
 * A plug-in as the driver has it, so that a worker can tell whether its own is the same.
 *
 * @param path on the driver; empty, like the checksum, for classes that are in no jar
 */
public record PluginJar(String effect, String path, String sha256) implements Serializable {
  /** Those of a scenario's effects that this JVM has. */
  public static List<PluginJar> of(Scenario scenario) {
    return scenario.effects().stream()
        .filter(keys -> scenario.get(keys.terms()).isEmpty())
        .flatMap(keys -> here(keys.name()).stream())
        .toList();
  }

  private static Optional<PluginJar> here(String effect) {
    return Plugins.find(effect)
        .map(
            provider ->
                Plugins.jarOf(provider)
                    .map(
                        jar ->
                            new PluginJar(effect, jar.toString(), Plugins.checksum(provider, jar)))
                    .orElse(new PluginJar(effect, "", "")));
  }

  /** Whether this JVM has the same code, or could load it from the same path. */
  public boolean adopt() {
    if (!isHere()
        && !path.isEmpty()
        && Files.isReadable(Path.of(path))
        && Sha256.of(Path.of(path)).equals(sha256)) {
      Plugins.load(Path.of(path));
    }
    return isHere();
  }

  private boolean isHere() {
    return here(effect).filter(own -> own.sha256.equals(sha256) || sha256.isEmpty()).isPresent();
  }
}
