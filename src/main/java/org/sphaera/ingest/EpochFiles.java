package org.sphaera.ingest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Sha256;
import org.sphaera.store.avro.Input;
import org.sphaera.table.read.TableFiles;

/**
 * The files that some paths stand for: a file for itself, and a folder for all files below it.
 *
 * @param role of the paths among a run's inputs
 * @param byPath the absolute names of each path's files, in order
 */
record EpochFiles(String role, Map<Path, List<String>> byPath) {

  /** The files of some paths, without those of a run directory {@code out} that lies among them. */
  static EpochFiles of(String role, List<Path> paths, Path out) {
    Map<Path, List<String>> byPath = new LinkedHashMap<>();
    paths.forEach(path -> byPath.put(path.toAbsolutePath().normalize(), list(path, out)));
    return new EpochFiles(role, byPath);
  }

  List<String> all() {
    return byPath.values().stream().flatMap(List::stream).toList();
  }

  /** One input for each path. A folder's checksum is that of its files' checksums, in order. */
  List<Input> inputs(UnaryOperator<String> sha256OfFile) {
    List<Input> inputs = new ArrayList<>();
    byPath.forEach(
        (path, files) -> {
          List<String> sums = files.parallelStream().map(sha256OfFile).sorted().toList();
          inputs.add(
              new Input(
                  role,
                  path.toString(),
                  sums.size() == 1 ? sums.get(0) : Sha256.of(String.join("", sums))));
        });
    return inputs;
  }

  private static List<String> list(Path path, Path out) {
    if (!Files.exists(path)) {
      throw new BadInputException(
          "the epoch astrometry " + path + " does not exist; check its name");
    }
    Path root = path.toAbsolutePath().normalize();
    List<String> files =
        TableFiles.of(root).stream()
            .filter(file -> !(out.startsWith(root) && !out.equals(root) && file.startsWith(out)))
            .map(Path::toString)
            .toList();
    if (files.isEmpty()) {
      throw new BadInputException(
          path + " holds no table; give a file of epoch astrometry, or a folder of them");
    }
    return files;
  }
}
