package org.sphaera.table.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.file.SmallText;

/** The files that a path stands for: a file for itself, and a folder for all tables below it. */
public final class TableFiles {
  /** What comes with a download, from Spark or from an operating system, and is no table. */
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?is)(readme|licen[sc]e|md5sum|citation|disclaimer).*|.*\\.(md|md5|html?|pdf|png|log|properties)|thumbs\\.db|partition_info\\.csv|properties|data_thumbnail\\.parquet");

  private static final Pattern PRIMARY =
      Pattern.compile("(?m)^hats_primary_table_url\\s*=(?:.*/)?\\s*(\\w[^/\\n]*?)/?\\s*$");

  private TableFiles() {}

  /** In the order of their names. Names that begin with . or _ are passed over, in folders too. */
  public static List<Path> of(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    // A HATS collection has margins and indexes beside its catalogue, which repeat its rows.
    Path collection = path.resolve("collection.properties");
    if (Files.isRegularFile(collection)) {
      Matcher primary = PRIMARY.matcher(SmallText.read(collection));
      if (primary.find()) {
        return of(path.resolve(primary.group(1)));
      }
    }
    if (Files.isDirectory(path.resolve("dataset"))
        && Stream.of("properties", "hats.properties")
            .anyMatch(name -> Files.exists(path.resolve(name)))) {
      return of(path.resolve("dataset"));
    } else if (Files.exists(path.resolve(".sphaera"))) {
      throw new BadInputException(
          path + " was not written to its end; repeat the command that made it");
    }
    try (Stream<Path> below = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> files =
          below
              .filter(Files::isRegularFile)
              .filter(file -> isTable(path.relativize(file)))
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw new BadInputException(
            path + " is a folder that holds no table; give a table, or a folder of them");
      }
      return files;
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          "cannot list %s (%s); check its permissions".formatted(path, e), e);
    }
  }

  /** In bytes; -1 if that cannot be told, which whoever opens the file will explain. */
  public static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      return -1;
    }
  }

  private static boolean isTable(Path relative) {
    for (Path name : relative) {
      if (name.toString().matches("(?s)[._].*")) {
        return false;
      }
    }
    return !NO_TABLE.matcher(String.valueOf(relative.getFileName())).matches();
  }
}
