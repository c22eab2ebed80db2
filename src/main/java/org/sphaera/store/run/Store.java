package org.sphaera.store.run;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.sphaera.file.Folders;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Fence;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.ObservationFile;
import org.sphaera.store.codec.Transfers;

/**
 * The files of a run, as the driver and the workers see them.
 *
 * @param root the absolute path or the URI of the folder that is written into
 * @param run that of the run directory. It is the root, unless a command only asks
 * @param manifest which attempt's files count in each generation
 * @param attempt the name of the attempt that writes through this store; empty for a reader's
 * @param sample whether the shards are those of the sample that the iteration runs on
 * @param ownFrom the first generation that a command which only asks makes for itself
 */
public record Store(
    String root, String run, Manifest manifest, String attempt, boolean sample, int ownFrom)
    implements Serializable {

  /** With the shards of all sources. */
  public Store(String root, String run, Manifest manifest, String attempt) {
    this(root, run, manifest, attempt, false, Integer.MAX_VALUE);
  }

  /** This store with the shards of the sample. The instrument's files are the same. */
  public Store ofSample() {
    return new Store(root, run, manifest, attempt, true, ownFrom);
  }

  /** The files of one kind and generation, in a form that can travel to a worker. */
  public record Series(String prefix) implements Serializable {
    public String path(int index) {
      return prefix + padded(index) + ".avro";
    }

    /** Those that are there by now, in order. */
    public List<Path> files() {
      return Folders.list(Locations.path(path(0)).resolveSibling("")).stream()
          .filter(
              file ->
                  file.toString().startsWith(prefix)
                      && file.toString().substring(prefix.length()).matches("[\\d-]+\\.avro"))
          .sorted()
          .toList();
    }

    public int count() {
      return files().size();
    }
  }

  public <T> void write(Kind<T> kind, int generation, int index, T value) {
    kind.codec().write(address(path(kind, generation, index)), value);
  }

  /** Throws {@link DamagedFileException} unless the file is there and whole. */
  public <T> T read(Kind<T> kind, int generation, int index) {
    return kind.codec().read(path(kind, generation, index));
  }

  /** Drops a generation of a kind, with the other kinds in its folder. For the driver alone. */
  public void delete(Kind<?> kind, int generation) {
    remove(List.of(Locations.path(folder(kind, generation))));
  }

  public String path(Kind<?> kind, int generation, int index) {
    return series(kind, generation).path(index);
  }

  public Series series(Kind<?> kind, int generation) {
    return series(
        kind.folder(),
        generation,
        sample && kind.bySample() ? Kind.OF_SAMPLE + kind.name() : kind.name());
  }

  /** The folder that holds one generation of a kind. */
  public String folder(Kind<?> kind, int generation) {
    return folder(kind.folder(), generation);
  }

  /** The measurements of a shard. */
  public ObservationFile observations(int shard) {
    return new ObservationFile(
        address(
            series(
                    Kind.SOURCES.folder(),
                    Kind.DATA,
                    (sample ? Kind.OF_SAMPLE : "") + Kind.OBSERVATIONS)
                .path(shard)));
  }

  /** Whether this store's attempt has ended, or cannot be seen from here. Never so for a reader. */
  public boolean hasEnded() {
    return !attempt.isEmpty() && !fence().isOpen();
  }

  /**
   * This store's scratch files, beside the files of another run, which are only read, up to a
   * generation.
   */
  public Store reading(Store other, int lastGeneration) {
    return new Store(root, other.run, other.manifest, attempt, false, lastGeneration + 1);
  }

  /** Removes files and folders of the run, unless the attempt has ended since they were listed. */
  void remove(List<Path> entries) {
    OwnFiles found = OwnFiles.among(Locations.path(root), entries);
    if (hasEnded()) {
      throw fence().lost();
    }
    found.remove();
  }

  /** What {@link Transfers#write} needs to write a file of the run. */
  String address(String path) {
    // Within its own subfolder an attempt can harm nobody.
    boolean harmless = attempt.isEmpty() || path.contains("/" + attempt + "/");
    return harmless || !path.startsWith(root + "/") ? path : fence().address(path);
  }

  private String ownSubfolder() {
    return root.contains("://") ? attempt : "";
  }

  private Series series(String folder, int generation, String name) {
    String subfolder = manifest.subfolder(generation);
    if (isOwn(folder, generation)) {
      subfolder = ownSubfolder();
    } else if (folder.equals(Places.IMPORT)) {
      subfolder = "";
    }
    return new Series(folder(folder, generation) + step(subfolder) + "/" + name + "-");
  }

  private String folder(String name, int generation) {
    return (isOwn(name, generation) ? root : run) + "/" + name + "/" + padded(generation);
  }

  public Fence fence() {
    return new Fence(root, attempt);
  }

  private static String step(String subfolder) {
    return subfolder.isEmpty() ? "" : "/" + subfolder;
  }

  static String padded(int number) {
    String digits = Integer.toString(number);
    return "0".repeat(Math.max(0, 5 - digits.length())) + digits;
  }

  private boolean isOwn(String folder, int generation) {
    return Places.TRANSIENT.contains(folder) || generation >= ownFrom;
  }
}
