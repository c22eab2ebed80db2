package org.sphaera.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.file.AtomicFile;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.StoredGenerations;

/** A run's folder as the driver sees it: its lock, its commits, and what may be deleted. */
public final class RunDirectory {
  /** Holds unsorted input until the first commit. */
  public static final String SCRATCH = "scratch";

  public static final String LOCK = "lock";
  private static final String COMMITS = "commits";

  private final Path root;

  /** Keeps other drivers out until it is closed, or its process ends in any way. */
  public interface Lock extends AutoCloseable {
    @Override
    void close();
  }

  public RunDirectory(Path root) {
    this.root = root.toAbsolutePath().normalize();
  }

  public Path root() {
    return root;
  }

  public Store store() {
    return new Store(root.toString());
  }

  /** Takes the lock, making the folder if need be. */
  public Lock lock() {
    try {
      Files.createDirectories(root);
      FileChannel channel =
          FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!acquire(channel)) {
        channel.close();
        throw new BadInputException(
            "another Sphaera is at work in %s; wait for it, or stop it and repeat this command"
                .formatted(root));
      }
      return () -> release(channel);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write in %s (%s); choose a folder that you may write to, on a disk with room"
              .formatted(root, e),
          e);
    }
  }

  /** The serials of the commits, newest first. */
  public List<Integer> commits() {
    return list(root.resolve(COMMITS)).stream()
        .map(path -> String.valueOf(path.getFileName()))
        .filter(name -> name.matches("\\d+\\.avro"))
        .map(name -> Integer.parseInt(name.replace(".avro", "")))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  public Commit read(int serial) {
    return Codecs.COMMIT.read(commitFile(serial).toString());
  }

  /** A commit, unless its file is damaged. */
  public Optional<Commit> readIfWhole(int serial) {
    try {
      return Optional.of(read(serial));
    } catch (DamagedFileException e) {
      return Optional.empty();
    }
  }

  /** Makes a commit current, then deletes what neither it, the one before nor the first needs. */
  public void commit(Commit commit) {
    Codecs.COMMIT.write(commitFile(commit.getSerial()).toString(), commit);
    List<Integer> serials = commits();
    List<Commit> kept = new ArrayList<>(List.of(commit));
    for (int serial : serials.subList(1, serials.size())) {
      boolean first = serial == serials.get(serials.size() - 1);
      // A commit with the same state is no fall-back for it.
      Optional<Commit> fallBack =
          first || kept.size() == 1
              ? readIfWhole(serial)
                  .filter(
                      older ->
                          first
                              || older.getGenerations().getState()
                                  != commit.getGenerations().getState())
              : Optional.empty();
      fallBack.ifPresentOrElse(kept::add, () -> delete(commitFile(serial)));
    }
    prune(kept);
  }

  /** Forgets the commits after the given one. */
  public void rollBackTo(int serial) {
    commits().stream().filter(later -> later > serial).forEach(later -> delete(commitFile(later)));
  }

  /** Writes a small text file in one step. */
  public void writeText(String name, String text) {
    try {
      AtomicFile.write(root.resolve(name), text.getBytes(UTF_8));
    } catch (IOException e) {
      throw SealedFiles.cannotWrite(root.resolve(name).toString(), e);
    }
  }

  /** Deletes all that an unfinished start has left, and nothing else. */
  public void clear() {
    Stream.of(
            SCRATCH,
            Kind.SOURCES.folder,
            Kind.SOURCE_STATE.folder,
            Kind.SOURCE_FACTORS.folder,
            Kind.WEIGHTS.folder,
            Kind.PASS_SUMS.folder,
            LOCK)
        .map(root::resolve)
        .forEach(RunDirectory::delete);
  }

  /** The entries of a folder; none if it is not there. */
  public static List<Path> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new BadInputException(
          "cannot list %s (%s); check its permissions".formatted(folder, e), e);
    }
  }

  /** Deletes a file or a tree. What cannot be deleted only takes room, and is left. */
  public static void delete(Path path) {
    if (!path.toFile().delete() && !Files.isSymbolicLink(path)) {
      list(path).forEach(RunDirectory::delete);
      path.toFile().delete();
    }
  }

  private void prune(List<Commit> kept) {
    // The oldest commit is the last resort, and can do without what is derived.
    List<Commit> recent = kept.subList(0, Math.min(2, kept.size()));
    Set<Integer> solutions =
        recent.stream()
            .map(Commit::getEnding)
            .filter(Objects::nonNull)
            .map(Ending::getSolution)
            .collect(Collectors.toSet());
    keep(
        Kind.SOURCE_STATE,
        Stream.concat(solutions.stream(), of(kept).map(StoredGenerations::getState)));
    keep(
        Kind.STATISTICS,
        Stream.concat(solutions.stream(), of(recent).map(StoredGenerations::getState)));
    keep(Kind.WEIGHTS, of(kept).map(StoredGenerations::getWeights));
    keep(Kind.SOURCE_FACTORS, of(recent).map(StoredGenerations::getNormals));
    keep(Kind.TRANSITS, of(recent).map(StoredGenerations::getTransits));
    keep(Kind.SOURCE_BASE_POINT, of(recent).map(StoredGenerations::getAnchor));
    keep(Kind.SNAPSHOT, kept.get(0).getJournal().stream().map(JournalEntry::getSnapshot));
    keep(Kind.PASS_SUMS, Stream.empty());
    delete(root.resolve(SCRATCH));
  }

  private static Stream<StoredGenerations> of(List<Commit> commits) {
    return commits.stream().map(Commit::getGenerations);
  }

  /** Deletes the other generations in the folder that a kind shares with its siblings. */
  private void keep(Kind<?> kind, Stream<Integer> generations) {
    Set<String> names =
        generations.filter(g -> g >= 0).map(Store::padded).collect(Collectors.toSet());
    list(root.resolve(kind.folder)).stream()
        .filter(folder -> !names.contains(String.valueOf(folder.getFileName())))
        .forEach(RunDirectory::delete);
  }

  public Path commitFile(int serial) {
    return root.resolve(COMMITS).resolve(Store.padded(serial) + ".avro");
  }

  private static boolean acquire(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private void release(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      throw SealedFiles.cannotWrite(root.resolve(LOCK).toString(), e);
    }
  }
}
