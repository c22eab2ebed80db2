package org.sphaera.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.table.read.ReadReport;

/** Small files, and readers that collect their rows. */
public abstract class TableFixture {
  @TempDir public Path folder;

  public Path file(String text) throws IOException {
    return file(text.getBytes(UTF_8));
  }

  public Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("table.dat"), bytes);
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static List<Star> stars(Path file) {
    return stars(file, ReadOptions.DEFAULT);
  }

  public static List<Star> stars(Path file, ReadOptions options) {
    List<Star> stars = new ArrayList<>();
    CatalogueReader.read(file, options, stars::add);
    return stars;
  }

  public static ReadReport report(Path catalogue) {
    return CatalogueReader.read(catalogue, ReadOptions.DEFAULT, star -> {});
  }

  public static ReadOptions column(String ours, String theirs) {
    return new ReadOptions(Map.of(ours, theirs), null);
  }

  public static void assertRefused(Runnable reading, String... words) {
    assertThatThrownBy(reading::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  /** A zip of files, given as names and texts in turn. */
  public static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        ZipEntry entry = new ZipEntry(namesAndTexts[i]);
        entry.setTimeLocal(LocalDateTime.of(2020, 1, 1, 0, 0));
        out.putNextEntry(entry);
        out.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return packed.toByteArray();
  }

  /** A file whose lines are given with two slashes between them. */
  public Path lines(String text) throws IOException {
    return file(text.replace("//", "\n"));
  }

  public static List<EpochAstrometry> sources(Path file, ReadOptions options) {
    List<EpochAstrometry> sources = new ArrayList<>();
    EpochReader.read(file, options, sources::add);
    return sources;
  }

  public static List<EpochAstrometry> sources(Path file) {
    return sources(file, ReadOptions.DEFAULT);
  }

  public static void assertAt(Star star, double ra, double dec, double toleranceDeg) {
    assertThat(new double[] {star.astrometry().ra(), star.astrometry().dec()})
        .containsExactly(new double[] {ra, dec}, within(toleranceDeg));
  }
}
