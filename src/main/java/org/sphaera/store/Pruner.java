package org.sphaera.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.StoredGenerations;

/**
 * Deletes the generations that no kept commit needs. While an attempt holds the directory, the
 * files go on other threads, so that the next pass need not wait for them.
 */
final class Pruner implements AutoCloseable {
  /** Deleting waits for a disk or a server, and takes little of a processor. */
  private static final int THREADS = 4;

  private final Path root;
  private final @Nullable Fence fence;
  private final Set<Path> going = ConcurrentHashMap.newKeySet();
  private @Nullable ExecutorService background;
  private int moved;

  /** What a commit needs. The driver changes its {@link Commit} in place, so this is a copy. */
  record Needs(int serial, StoredGenerations generations, int solution) {
    static Needs of(Commit commit) {
      return new Needs(
          commit.getSerial(),
          StoredGenerations.newBuilder(commit.getGenerations()).build(),
          commit.getEnding() == null ? Generations.NONE : commit.getEnding().getSolution());
    }
  }

  /** Without a fence, everything is deleted before {@link #prune} returns. */
  Pruner(Path root, @Nullable Fence fence) {
    this.root = root;
    this.fence = fence;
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
        Stream.concat(solutions.stream(), of(recent, StoredGenerations::getState)),
        serial);
    keep(Kind.WEIGHTS, of(kept, StoredGenerations::getWeights), serial);
    keep(Kind.SOURCE_FACTORS, of(recent, StoredGenerations::getNormals), serial);
    keep(Kind.TRANSITS, of(recent, StoredGenerations::getTransits), serial);
    keep(Kind.SOURCE_BASE_POINT, of(recent, StoredGenerations::getAnchor), serial);
    keep(Kind.SNAPSHOT, commit.getJournal().stream().map(JournalEntry::getSnapshot), serial);
    keep(Kind.PASS_SUMS, Stream.empty(), serial);
    discard(root.resolve(RunDirectory.SCRATCH), false);
  }

  /** Deletes what the jobs of other attempts have left in the generations of an object store. */
  void removeStrays(Manifest manifest) {
    for (String name : RunDirectory.KEPT) {
      for (Path folder : RunDirectory.list(root.resolve(name))) {
        int generation = generation(folder);
        for (Path entry : generation < 0 ? List.<Path>of() : RunDirectory.list(folder)) {
          String subfolder = String.valueOf(entry.getFileName());
          if (subfolder.matches(Fence.ATTEMPT_PATTERN)
              && !subfolder.equals(manifest.subfolder(generation))) {
            RunDirectory.delete(entry);
          }
        }
      }
    }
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
    for (Path folder : RunDirectory.list(root.resolve(kind.folder))) {
      int generation = generation(folder);
      if (!needed.contains(generation)) {
        discard(folder, generation > Kind.DATA && generation <= serial);
      }
    }
  }

  /** With {@code past}, nothing will be written into the folder again. */
  private void discard(Path folder, boolean past) {
    if (fence == null || (Locations.isRemote(root) && !past)) {
      RunDirectory.delete(folder);
    } else if (Locations.isRemote(root)) {
      deleteLater(folder);
    } else if (Files.exists(folder)) {
      // One rename frees the name, and the staging folder goes even if this driver is killed.
      Path aside = fence.marker().resolve("pruned-" + moved++);
      try {
        deleteLater(Files.move(folder, aside, StandardCopyOption.ATOMIC_MOVE));
      } catch (IOException onAnotherDisk) {
        fence.requireOpen();
        RunDirectory.delete(folder);
      }
    }
  }

  private void deleteLater(Path folder) {
    if (background == null) {
      background =
          Executors.newFixedThreadPool(
              THREADS,
              work -> {
                Thread thread = new Thread(work, "pruning");
                thread.setDaemon(true);
                return thread;
              });
    }
    if (going.add(folder)) {
      background.execute(
          () -> {
            RunDirectory.delete(folder);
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
