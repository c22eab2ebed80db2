package org.sphaera.store;

import java.io.Serializable;

/**
 * The files of a run, as the driver and the workers see them.
 *
 * @param root the absolute path of the run directory
 */
public record Store(String root) implements Serializable {

  public <T> void write(Kind<T> kind, int generation, int index, T value) {
    kind.codec.write(path(kind, generation, index), value);
  }

  /** Throws {@link DamagedFileException} unless the file is there and whole. */
  public <T> T read(Kind<T> kind, int generation, int index) {
    return kind.codec.read(path(kind, generation, index));
  }

  /** Drops a generation of a kind, with the other kinds in its folder. For the driver alone. */
  public void delete(Kind<?> kind, int generation) {
    RunDirectory.delete(Locations.path(folder(kind, generation)));
  }

  public String path(Kind<?> kind, int generation, int index) {
    return path(kind.folder, generation, kind.name, index);
  }

  /** The folder that holds one generation of a kind. */
  public String folder(Kind<?> kind, int generation) {
    return root + "/" + kind.folder + "/" + padded(generation);
  }

  /** The measurements of a shard. */
  public ObservationFile observations(int shard) {
    return new ObservationFile(path(Kind.SOURCES.folder, Kind.DATA, "observations", shard));
  }

  private String path(String folder, int generation, String name, int index) {
    return root
        + "/"
        + folder
        + "/"
        + padded(generation)
        + "/"
        + name
        + "-"
        + padded(index)
        + ".avro";
  }

  static String padded(int number) {
    String digits = Integer.toString(number);
    return "0".repeat(Math.max(0, 5 - digits.length())) + digits;
  }
}
