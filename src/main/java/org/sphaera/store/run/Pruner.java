package org.sphaera.store.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.Folders;
import org.sphaera.store.Places;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.StoredGenerations;
import org.sphaera.store.claim.Claim;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Fence;
import org.sphaera.store.codec.Kind;
import org.sphaera.work.Threads;

/**
 * Deletes the generations that no kept commit needs. While an attempt holds the directory, the
 * files go on other threads, so that the next pass need not wait for them.
 *
 * <p>It always lists first, then makes sure that the directory is still its own, and then deletes
 * what it listed. However late such a request arrives, it cannot name a successor's file.
 */
final class Pruner implements AutoCloseable {
  /** Deleting waits for a disk or a server, and takes little of a processor. */
  private static final int THREADS = 4;

  private final Path root;
  private final @Nullable Claim claim;
  private final Set<Path> going = ConcurrentHashMap.newKeySet();
  private @Nullable ExecutorService background;

  /** What a commit needs. The driver changes its {@link Commit} in place, so this is a copy. */
  record Needs(int serial, StoredGenerations generations, int solution) {
    static Needs of(Commit commit) {
      return new Needs(
          commit.getSerial(),
          StoredGenerations.newBuilder(commit.getGenerations()).build(),
          commit.getEnding() == null ? Generations.NONE : commit.getEnding().getSolution());
    }
  }

  /** Without a claim, everything is deleted before {@link #prune} returns. */
  Pruner(Path root, @Nullable Claim claim) {
    this.root = root;
    this.claim = claim;
  }

  /** Prunes after a commit; {@code kept} begins with that one, and ends with the run's first. */
  void prune(Commit commit, List<Needs> kept) {
    // The oldest commit is the last resort, and can do without what is derived.
    List<Needs> recent = kept.subList(0, Math.min(2, kept.size()));
    List<Integer> solutions = recent.stream().map(Needs::solution).toList();
    int serial = commit.getSerial();
    keep(
        Kind.SOURCE_STATE,
        Stream.concat(solutions.stream(), of(kept, StoredGenerations::getState)),
        serial);
    keep(
        Kind.STATISTICS,
        Stream.of(
                solutions.stream(),
                of(recent, StoredGenerations::getState),
                of(recent, StoredGenerations::getAnchor))
            .flatMap(some -> some),
        serial);
    keep(Kind.WEIGHTS, of(kept, StoredGenerations::getWeights), serial);
    keep(
        Kind.SOURCE_FACTORS,
        Stream.concat(
            of(recent, StoredGenerations::getNormals), of(recent, StoredGenerations::getEffects)),
        serial);
    keep(Kind.TRANSITS, of(recent, StoredGenerations::getTransits), serial);
    keep(Kind.SOURCE_BASE_POINT, of(recent, StoredGenerations::getAnchor), serial);
    keep(Kind.SNAPSHOT, commit.getJournal().stream().map(JournalEntry::getSnapshot), serial);
    keep(Kind.PASS_SUMS, Stream.empty(), serial);
    remove(List.of(root.resolve(Places.SCRATCH)));
  }

  /** Deletes what the jobs of other attempts have left in the generations of an object store. */
  void removeStrays(Manifest manifest) {
    List<Path> strays = new ArrayList<>();
    for (String name : Places.KEPT) {
      for (Path folder : Folders.list(root.resolve(name))) {
        int generation = generation(folder);
        for (Path entry : generation < 0 ? List.<Path>of() : Folders.list(folder)) {
          String subfolder = String.valueOf(entry.getFileName());
          if (subfolder.matches(Fence.ATTEMPT_PATTERN)
              && !subfolder.equals(manifest.subfolder(generation))) {
            strays.add(entry);
          }
        }
      }
    }
    remove(strays);
  }

  /** Waits until all that was pruned is gone. The pruner can be used again afterwards. */
  @Override
  public void close() {
    if (background != null) {
      Threads.finish(background);
      background = null;
    }
  }

  private static Stream<Integer> of(List<Needs> commits, ToIntFunction<StoredGenerations> kind) {
    return commits.stream().map(commit -> kind.applyAsInt(commit.generations));
  }

  /** Deletes the other generations in the folder that a kind shares with its siblings. */
  private void keep(Kind<?> kind, Stream<Integer> generations, int serial) {
    Set<Integer> needed = generations.filter(g -> g >= 0).collect(Collectors.toSet());
    for (Path folder : Folders.list(root.resolve(kind.folder()))) {
      int generation = generation(folder);
      if (needed.contains(generation)) {
        continue;
      }
      // Nothing will be written into a past generation again, so there is no hurry with that.
      if (claim != null && generation > Kind.DATA && generation <= serial) {
        deleteLater(folder);
      } else {
        remove(List.of(folder));
      }
    }
  }

  /** Removes Sphaera's own files at or below some entries of the run directory, at once. */
  void remove(List<Path> entries) {
    OwnFiles found = OwnFiles.among(root, entries);
    if (claim != null && !(found.files().isEmpty() && found.folders().isEmpty())) {
      claim.require();
    }
    found.remove();
  }

  private void deleteLater(Path folder) {
    if (background == null) {
      background = Executors.newFixedThreadPool(THREADS, Threads.daemons("pruning"));
    }
    if (going.add(folder)) {
      background.execute(
          () -> {
            try {
              remove(List.of(folder));
            } catch (RunFailedException | BadInputException lostOrAway) {
              // The next commit says so.
            }
            going.remove(folder);
          });
    }
  }

  private static int generation(Path folder) {
    try {
      return Integer.parseInt(String.valueOf(folder.getFileName()));
    } catch (NumberFormatException notOurs) {
      return Generations.NONE;
    }
  }
}
