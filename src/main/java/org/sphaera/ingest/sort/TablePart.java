package org.sphaera.ingest.sort;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.sphaera.file.FileFailures;
import org.sphaera.store.Locations;

/**
 * One task's share of a table. The shares depend on the file alone, and not on the runner.
 *
 * @param file an absolute path or a URI
 * @param modified in seconds; with the size it tells a worker whether it sees the driver's file
 */
public record TablePart(String file, long bytes, long modified, int part, int parts)
    implements Serializable {
  private static final long PART_BYTES = 48L << 20;
  private static final int MOST_PARTS = 8192;

  /** A smaller table still gets this many parts, if each has a fair size. */
  private static final int FEW_PARTS = 8;

  private static final long FAIR_BYTES = 1L << 20;

  public static List<TablePart> of(Path table) {
    try {
      BasicFileAttributes file = Files.readAttributes(table, BasicFileAttributes.class);
      long wanted =
          Math.max(file.size() / PART_BYTES + 1, Math.min(FEW_PARTS, file.size() / FAIR_BYTES));
      int parts = opensCheaply(table) ? (int) Math.min(MOST_PARTS, wanted) : 1;
      String name = table.toAbsolutePath().toString();
      return IntStream.range(0, parts)
          .mapToObj(part -> new TablePart(name, file.size(), seconds(file), part, parts))
          .toList();
    } catch (IOException e) {
      throw FileFailures.cannotRead(table, e);
    }
  }

  Path path() {
    return Locations.path(file);
  }

  /** Whether this machine has the table. A driver's own disk is none of its workers'. */
  boolean isVisible() {
    try {
      BasicFileAttributes here = Files.readAttributes(path(), BasicFileAttributes.class);
      return here.size() == bytes && seconds(here) == modified && Files.isReadable(path());
    } catch (IOException e) {
      return false;
    }
  }

  /** The others are unpacked or downloaded as a whole by each task that opens them. */
  private static boolean opensCheaply(Path table) throws IOException {
    try (InputStream in = Files.newInputStream(table)) {
      String head = new String(in.readNBytes(6), ISO_8859_1);
      boolean readByLibrary = head.startsWith("SIMPLE") || head.startsWith("Obj\u0001");
      return !head.startsWith("\u001f\u008b") && !(readByLibrary && Locations.isRemote(table));
    }
  }

  private static long seconds(BasicFileAttributes file) {
    return file.lastModifiedTime().to(TimeUnit.SECONDS);
  }
}
