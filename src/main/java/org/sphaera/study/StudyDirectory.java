package org.sphaera.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.scenario.Keys;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.run.RunDirectory;

/**
 * A study's folder: which combinations it has begun, and which runs are done.
 *
 * <p>Each combination is bound to its number when its first run begins, so a study can be given
 * more draws or more combinations later. A run is done once it has a receipt. Its state is dropped
 * only after that, so a crash at any moment leaves either a run that can go on, or its figures.
 */
public final class StudyDirectory {
  private static final String COMBINATIONS = "combinations";
  private static final String RUNS = "runs";
  private static final String RECEIPT = "result.json";
  private static final int RECEIPT_FORMAT = 2;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private final RunDirectory directory;

  /** What a run leaves when it is done. */
  record Receipt(int format, boolean keepsState, Conclusion conclusion) {}

  public StudyDirectory(Path root) {
    directory = new RunDirectory(root);
  }

  /** The folder of a study's run. */
  public static Path runFolder(Path root, String name) {
    return root.resolve(RUNS).resolve(name);
  }

  Path root() {
    return directory.root();
  }

  /** Keeps other drivers out, and refuses a folder that is neither new, empty nor this study's. */
  RunDirectory.Lock claim(List<Combination> combinations) {
    refuseOthers(combinations);
    RunDirectory.Lock lock = directory.lock();
    try {
      // Another driver may have been at work until just now.
      refuseOthers(combinations);
      return lock;
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Binds a combination to its number, and removes the report that its run will outdate. */
  void begin(Combination combination) {
    directory.requireLock();
    if (!Files.exists(file(combination))) {
      write(file(combination), combination.identity().text().getBytes(UTF_8));
    }
    directory.remove(List.of("report.html"));
  }

  /**
   * How a run ended, if it is done. One that is done, but lacks something that is wanted of it, is
   * removed, to be made again.
   */
  Optional<Conclusion> done(String name, boolean wantsState) {
    Path folder = runFolder(root(), name);
    if (!Files.exists(folder.resolve(RECEIPT))) {
      return Optional.empty();
    }
    Optional<Receipt> receipt =
        read(folder.resolve(RECEIPT))
            .filter(found -> found.keepsState() || !wantsState)
            .filter(found -> found.conclusion().figures() == null || hasTables(folder));
    if (receipt.isEmpty()) {
      // The receipt goes last: without it, what is left would pass for a run that can go on.
      remove(folder, file -> !file.equals(RECEIPT));
      remove(folder, RECEIPT::equals);
    } else if (!receipt.get().keepsState()) {
      dropState(folder);
    }
    return receipt.map(Receipt::conclusion);
  }

  /** Marks a run as done. */
  void finish(String name, Conclusion conclusion, boolean keepsState) {
    Path folder = runFolder(root(), name);
    OwnFiles.requireReplaceable(folder.resolve(RECEIPT));
    try {
      write(
          folder.resolve(RECEIPT),
          JSON.writerWithDefaultPrettyPrinter()
              .writeValueAsBytes(new Receipt(RECEIPT_FORMAT, keepsState, conclusion)));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
    if (!keepsState) {
      dropState(folder);
    }
  }

  private void refuseOthers(List<Combination> combinations) {
    if (Files.exists(root()) && !Files.isDirectory(root())) {
      throw new BadInputException(root() + " is a file; give --out a new or empty folder");
    } else if (!Files.isDirectory(root().resolve(COMBINATIONS))
        && directory.occupant().isPresent()) {
      throw new BadInputException(
          root() + " holds other files than a study's; give --out a new or empty folder");
    }
    for (Combination combination : combinations) {
      Path file = file(combination);
      if (!Files.exists(file)) {
        continue;
      }
      OwnFiles.refuseLink(file);
      Optional<String> difference = combination.identity().difference(file, Keys.CACHE_MB::equals);
      if (difference.isPresent()) {
        throw new BadInputException(
            "%s holds another study (combination %d differs in %s); give --out a new folder, or repeat that study's command"
                .formatted(root(), combination.number(), difference.get()));
      }
    }
  }

  private Path file(Combination combination) {
    return root()
        .resolve(COMBINATIONS)
        .resolve(String.format(Locale.ROOT, "%03d.toml", combination.number()));
  }

  private static boolean hasTables(Path folder) {
    return Files.exists(folder.resolve("catalogue.csv"))
        && Files.exists(folder.resolve("truth.csv"));
  }

  /** Empty if the file is damaged. */
  private static Optional<Receipt> read(Path file) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      JsonNode tree = JSON.readTree(bytes);
      if (tree.path("format").asInt() > RECEIPT_FORMAT) {
        throw new BadInputException(file + " was written by a newer Sphaera; use that one");
      }
      if (tree.path("format").asInt() == 1
          && tree.at("/conclusion/figures") instanceof ObjectNode figures) {
        figures.putArray("by_magnitude");
      }
      return tree.isObject()
          ? Optional.of(JSON.treeToValue(tree, Receipt.class))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot read %s (%s); check its permissions".formatted(file, e), e);
    }
  }

  /** Removes a run's state and the marks that make it a run, and leaves its results. */
  private void dropState(Path folder) {
    remove(folder, name -> !name.matches("\\w+\\.\\w+"));
  }

  private void remove(Path folder, Predicate<String> byName) {
    OwnFiles found = OwnFiles.named(folder, byName);
    directory.requireLock();
    found.remove();
  }

  private void write(Path file, byte[] content) {
    directory.requireLock();
    try {
      Files.createDirectories(file.getParent());
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(file, e);
    }
  }
}
