package org.sphaera.store.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Folders;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.claim.Claim;
import org.sphaera.store.claim.FolderLock;
import org.sphaera.store.claim.Lease;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Codecs;
import org.sphaera.store.codec.Fence;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.SealedFiles;

/** A run's folder as the driver sees it: its lock, its commits, and what may be deleted. */
public final class RunDirectory {

  private final Path root;
  private @Nullable Claim claim;
  private Pruner pruner;
  private @Nullable Store store;

  /** The commits that are left, newest first, once this attempt has made one. */
  private List<Pruner.Needs> kept = List.of();

  /** Keeps other drivers out until it is closed, or its process ends in any way. */
  public interface Lock extends AutoCloseable {
    @Override
    void close();
  }

  public RunDirectory(Path root) {
    this.root = root.toAbsolutePath().normalize();
    pruner = new Pruner(this.root, null);
  }

  public Path root() {
    return root;
  }

  /**
   * The run's files. While the lock is held, this is the store that the attempt writes through, so
   * ask for it after {@link #lock} and {@link #rollBackTo}.
   */
  public synchronized Store store() {
    if (store == null) {
      store =
          commits().stream()
              .flatMap(serial -> readIfWhole(serial).stream())
              .findFirst()
              .map(this::store)
              .orElseGet(() -> writing(Manifest.EMPTY, 0));
    }
    return store;
  }

  /** The files as a commit names them. */
  public Store store(Commit commit) {
    return writing(Manifest.of(commit), commit.getSerial() + 1);
  }

  /** Begins an attempt: takes the lock, making the folder if need be, and fences all others out. */
  public synchronized Lock lock() {
    claim = Locations.isRemote(root) ? Lease.acquire(root, Lease.TERM) : FolderLock.acquire(root);
    pruner = new Pruner(root, claim);
    store = null;
    kept = List.of();
    return this::unlock;
  }

  /** Throws if the directory was deleted or taken over since it was locked. */
  public void requireLock() {
    if (claim != null) {
      claim.require();
    }
  }

  /** The serials of the commits, newest first. */
  public List<Integer> commits() {
    return Folders.list(root.resolve(Places.COMMITS)).stream()
        .map(path -> String.valueOf(path.getFileName()))
        .filter(name -> name.matches("(\\d{5}|[1-9]\\d{5,8})\\.avro"))
        .map(name -> Integer.parseInt(name.replace(".avro", "")))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  public Commit read(int serial) {
    return Upgrade.commit(Codecs.COMMIT.read(commitFile(serial).toString()));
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
    requireLock();
    commit.setVersion(SealedFiles.FORMAT_VERSION);
    commit.setManifest(store().manifest().stored());
    if (Locations.isRemote(root)) {
      publish(commit);
    } else {
      Codecs.COMMIT.write(store().address(commitFile(commit.getSerial()).toString()), commit);
    }

    List<Pruner.Needs> older = new ArrayList<>(kept.isEmpty() ? wholeCommits() : kept);
    older.removeIf(other -> other.serial() >= commit.getSerial());
    List<Pruner.Needs> left = new ArrayList<>(List.of(Pruner.Needs.of(commit)));
    for (int i = 0; i < older.size(); i++) {
      // A commit with the same state is no fall-back for it.
      boolean fallBack =
          left.size() == 1
              && older.get(i).generations().getState() != commit.getGenerations().getState();
      if (fallBack || i == older.size() - 1) {
        left.add(older.get(i));
      } else {
        pruner.remove(List.of(commitFile(older.get(i).serial())));
      }
    }
    kept = left;
    pruner.prune(commit, kept);
    if (commit.getEnding() != null && Locations.isRemote(root)) {
      pruner.close();
      pruner.removeStrays(store().manifest());
    }
  }

  /**
   * Writes a commit to a store, where a request can arrive long after the lease has run out. So it
   * may not replace a file, and is withdrawn if the directory has changed hands meanwhile.
   */
  private void publish(Commit commit) {
    Path file = commitFile(commit.getSerial());
    Runnable create =
        () ->
            SealedFiles.<Commit>write(
                file.toString(),
                Commit.getClassSchema(),
                out -> out.accept(commit),
                StandardOpenOption.CREATE_NEW);
    try {
      create.run();
    } catch (RunFailedException e) {
      if (!(e.getCause() instanceof FileAlreadyExistsException)) {
        throw e;
      }
      // While the lease holds, that is a dead driver's late commit, or this one sent twice.
      requireLock();
      pruner.remove(List.of(file));
      create.run();
    }
    try {
      requireLock();
    } catch (RunFailedException lost) {
      readIfWhole(commit.getSerial())
          .filter(found -> found.getManifest().equals(commit.getManifest()))
          .ifPresent(own -> OwnFiles.among(root, List.of(file)).remove());
      throw lost;
    }
  }

  /** Forgets the commits after the given one, and goes on from it. */
  public synchronized void rollBackTo(int serial) {
    requireLock();
    pruner.close();
    pruner.remove(
        commits().stream().filter(later -> later > serial).map(this::commitFile).toList());
    kept = List.of();
    store = store(read(serial));
  }

  /** Writes a small text file in one step. */
  public void writeText(String name, String text) {
    requireLock();
    try {
      AtomicFile.write(root.resolve(name), text.getBytes(UTF_8));
    } catch (IOException e) {
      throw FileFailures.cannotWrite(root.resolve(name), e);
    }
  }

  /** Deletes what no commit will ever name, such as the sums and spills of a pass that failed. */
  public void clearScratch() {
    remove(Places.TRANSIENT);
  }

  /** Deletes all that workers have written, and nothing else. */
  public void clear() {
    clearScratch();
    remove(Places.KEPT);
  }

  /** Removes Sphaera's own files at or below some names at the top of the folder. */
  public void remove(List<String> names) {
    requireLock();
    pruner.remove(
        Folders.list(root).stream()
            .filter(entry -> names.contains(String.valueOf(entry.getFileName())))
            .toList());
  }

  /** Removes all that is Sphaera's, results too, and the folder if that leaves it empty. */
  public void removeAll() {
    OwnFiles.named(root, name -> true).remove();
    OwnFiles.removeIfEmpty(root);
  }

  /** Likewise, unless a driver is at work in it. */
  public void removeIfAbandoned() {
    try {
      lock().close();
      removeAll();
    } catch (BadInputException inUse) {
      // Its own driver removes it.
    }
  }

  /**
   * An entry that keeps the folder from counting as empty. Locks do not, and neither do the files
   * that a job may go on writing after its run directory was deleted.
   */
  public Optional<Path> occupant() {
    Predicate<String> ofWorkers =
        name ->
            Kind.folders().contains(name)
                || List.of(Places.LOCK, Fence.LEASES).contains(name)
                || name.startsWith(".");
    return Stream.concat(
            Folders.list(root).stream()
                .filter(entry -> !ofWorkers.test(String.valueOf(entry.getFileName()))),
            OwnFiles.named(root, ofWorkers).others().stream())
        .findFirst();
  }

  public Path commitFile(int serial) {
    return root.resolve(Places.COMMITS).resolve(Store.padded(serial) + ".avro");
  }

  /** The store in which the attempt, if there is one, owns the generations from {@code first}. */
  private Store writing(Manifest manifest, int first) {
    if (claim == null) {
      return new Store(root.toString(), root.toString(), manifest, "");
    }
    String attempt = claim.fence().attempt();
    return new Store(
        root.toString(),
        root.toString(),
        manifest.from(first, Locations.isRemote(root) ? attempt : ""),
        attempt);
  }

  /** Deletes the damaged commits, and reads the others. */
  private List<Pruner.Needs> wholeCommits() {
    List<Pruner.Needs> whole = new ArrayList<>();
    for (int serial : commits()) {
      readIfWhole(serial)
          .map(Pruner.Needs::of)
          .ifPresentOrElse(whole::add, () -> pruner.remove(List.of(commitFile(serial))));
    }
    return whole;
  }

  private synchronized void unlock() {
    if (claim != null) {
      pruner.close();
      Claim held = claim;
      claim = null;
      store = null;
      kept = List.of();
      pruner = new Pruner(root, null);
      held.close();
    }
  }
}
