package org.sphaera.effects;

import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Sha256;

/**
 * The providers of effects that this JVM knows: those on its class path, and those of the jars that
 * it was told to load. Nothing in a scenario or a run directory leads here.
 */
@Api
public final class Plugins {

  /** By the checksum of the jar, so that a rebuilt one is loaded again. */
  private static final Map<String, List<EffectProvider>> BY_JAR = new HashMap<>();

  private static final Map<String, EffectProvider> LOADED = new HashMap<>();

  private static final IdentityHashMap<EffectProvider, String> CHECKSUMS = new IdentityHashMap<>();

  private static @Nullable List<EffectProvider> onClassPath;

  private Plugins() {}

  /** Looked for on first use, so that a broken provider is reported as bad input. */
  private static synchronized List<EffectProvider> onClassPath() {
    if (onClassPath == null) {
      onClassPath = providers(Plugins.class.getClassLoader(), "the class path");
    }
    return onClassPath;
  }

  /**
   * Loads a jar's effects, as {@code --plugin} does. They replace any earlier ones of their names.
   */
  public static synchronized void load(Path jar) {
    if (!Files.isRegularFile(jar) || !jar.getFileSystem().equals(FileSystems.getDefault())) {
      throw new BadInputException(
          "the plug-in " + jar + " is no file on this machine; check its name");
    }
    String checksum = Sha256.of(jar);
    for (EffectProvider provider : BY_JAR.computeIfAbsent(checksum, unused -> inJar(jar))) {
      LOADED.put(provider.name(), provider);
      CHECKSUMS.put(provider, checksum);
    }
  }

  private static List<EffectProvider> inJar(Path jar) {
    ClassLoader loader;
    try {
      loader =
          new URLClassLoader(
              new URL[] {jar.toAbsolutePath().normalize().toUri().toURL()},
              Plugins.class.getClassLoader());
    } catch (MalformedURLException e) {
      throw new BadInputException("cannot open the plug-in " + jar + "; check its name", e);
    }
    List<EffectProvider> found =
        providers(loader, jar.toString()).stream()
            .filter(
                provider ->
                    jarOf(provider).filter(jar.toAbsolutePath().normalize()::equals).isPresent())
            .toList();
    if (found.isEmpty()) {
      throw new BadInputException(
          "%s has no effect; name its provider's class in META-INF/services/%s (docs/plug-ins.md)"
              .formatted(jar, EffectProvider.class.getName()));
    }
    return found;
  }

  private static List<EffectProvider> providers(ClassLoader loader, String where) {
    try {
      return ServiceLoader.load(EffectProvider.class, loader).stream()
          .map(ServiceLoader.Provider::get)
          .toList();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException(
          "cannot load an effect from %s (%s); build it against this Sphaera, for this Java, with a public class and constructor"
              .formatted(where, e),
          e);
    }
  }

  /** The built-in effects that have keys of their own. */
  static List<KeyedProvider> keyed() {
    return onClassPath().stream()
        .filter(KeyedProvider.class::isInstance)
        .map(KeyedProvider.class::cast)
        .toList();
  }

  /** The provider that a table {@code [effects.NAME]} without terms calls for. */
  static synchronized Optional<EffectProvider> find(String name) {
    return Optional.ofNullable(LOADED.get(name))
        .or(
            () ->
                onClassPath().stream()
                    .filter(
                        provider ->
                            !(provider instanceof KeyedProvider) && provider.name().equals(name))
                    .findFirst());
  }

  /** The jar that a provider came from, if it was one. */
  static Optional<Path> jarOf(EffectProvider provider) {
    try {
      CodeSource code = provider.getClass().getProtectionDomain().getCodeSource();
      return code == null
          ? Optional.empty()
          : Optional.of(Path.of(code.getLocation().toURI()).normalize())
              .filter(Files::isRegularFile);
    } catch (URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException inAnArchive) {
      return Optional.empty();
    }
  }

  /** That of a provider's jar when it was loaded, whatever has become of the file since. */
  static synchronized String checksum(EffectProvider provider, Path jar) {
    return CHECKSUMS.computeIfAbsent(provider, unused -> Sha256.of(jar));
  }

  static BadInputException missing(String name) {
    return new BadInputException(
        "effects.%s has no terms, and no plug-in of that name is loaded; give its jar with --plugin, or give the effect terms"
            .formatted(name));
  }
}
