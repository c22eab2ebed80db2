package org.sphaera.ingest.epoch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.epoch.LawCheck;
import org.sphaera.epoch.SkyShards;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Note;
import org.sphaera.file.Sha256;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.StoredEpochFile;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.store.codec.StoredNotes;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.Threads;

/**
 * Reads files of epoch astrometry, and checks them against the scanning law. An element is a batch
 * of files. What a file holds is kept under its checksum, so an import that is repeated after a
 * fault in another file does not read it again.
 */
public record EpochReading(Job job, List<String> files, ReadOptions options, List<String> keep)
    implements Stages.SweepOnly {
  /**
   * A file is kept in parts of about so many measurements, so that a large one needs no more heap.
   */
  private static final int PART_MEASUREMENTS = 250_000;

  /**
   * What each file held, or why it cannot be used, in the order of their names. The driver reads
   * those that the workers cannot see, and says so.
   */
  public List<StoredEpochFile> run(Engine engine, Consumer<String> notes) {
    engine.run(this);
    Map<String, StoredEpochFile> byName = new TreeMap<>();
    for (int batch = 0; batch < job.shards(); batch++) {
      for (StoredEpochFile file : job.store().read(Kind.IMPORT_BATCH, Kind.DATA, batch)) {
        byName.put(file.getName(), file);
      }
    }
    List<String> unseen = files.stream().filter(name -> !byName.containsKey(name)).toList();
    if (unseen.stream().anyMatch(EpochReading::isVisible)) {
      notes.accept(
          "The workers cannot see all files of epoch astrometry, so the driver reads them. On the run's own store or file system they would be read faster.");
    }
    Threads.map(unseen.size(), i -> read(unseen.get(i)), file -> byName.put(file.getName(), file));
    return List.copyOf(byName.values());
  }

  @Override
  public void sweep(int batch) {
    List<StoredEpochFile> found = new ArrayList<>();
    for (int i = batch; i < files.size(); i += job.shards()) {
      if (isVisible(files.get(i))) {
        found.add(read(files.get(i)));
      }
    }
    job.store().write(Kind.IMPORT_BATCH, Kind.DATA, batch, found);
  }

  private static boolean isVisible(String name) {
    return Files.isReadable(Locations.path(name));
  }

  private StoredEpochFile read(String name) {
    StoredEpochFile file;
    try {
      file = keptOrRead(Locations.path(name));
    } catch (BadInputException e) {
      file =
          new StoredEpochFile(
              "",
              "",
              "",
              e.getMessage(),
              0,
              List.of(),
              0L,
              0L,
              false,
              List.of(),
              List.of(),
              List.of(),
              0L,
              0L,
              "");
    }
    file.setName(name);
    return file;
  }

  private StoredEpochFile keptOrRead(Path file) {
    String sha256 = Sha256.of(file);
    String key = Sha256.of(sha256 + options.fingerprint() + keep + SealedFiles.FORMAT_VERSION);
    try {
      StoredEpochFile kept = job.store().read(Kind.IMPORT_FILE.named(key), Kind.DATA, 0).get(0);
      for (int part = 0; part < kept.getParts(); part++) {
        SealedFiles.verify(job.store().path(Kind.IMPORT_PART.named(key), Kind.DATA, part));
      }

      return kept;
    } catch (DamagedFileException notYetRead) {
      StoredEpochFile read = new Reading(file, key).read(sha256);
      job.store().write(Kind.IMPORT_FILE.named(key), Kind.DATA, 0, List.of(read));
      return read;
    }
  }

  /** One file on its way into parts. */
  private final class Reading {
    private final Path file;
    private final String key;
    private final LawCheck check = new LawCheck();
    private final Map<Integer, Integer> cells = new TreeMap<>();
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private final List<EpochAstrometry> part = new ArrayList<>();
    private int measurements;
    private int parts;
    private boolean skyMapper;

    Reading(Path file, String key) {
      this.file = file;
      this.key = key;
    }

    StoredEpochFile read(String sha256) {
      List<Note> notes =
          new ArrayList<>(EpochReader.readArchive(file, options, keep, this::add).findings());
      check.note().ifPresent(notes::add);
      flush();
      return new StoredEpochFile(
          "",
          sha256,
          key,
          "",
          parts,
          cells.entrySet().stream()
              .flatMap(cell -> Stream.of(cell.getKey(), cell.getValue()))
              .toList(),
          times.getMin(),
          times.getMax(),
          skyMapper,
          Arrays.stream(check.switchBounds()).boxed().toList(),
          List.of(),
          StoredNotes.of(notes),
          check.transits(),
          check.misfits(),
          check.firstCause());
    }

    private void add(EpochAstrometry read) {
      EpochAstrometry source = check.checked(file, read);
      if (source.ccds().isEmpty()) {
        return;
      }
      for (EpochAstrometry.Ccd ccd : source.ccds()) {
        times.accept(ccd.time());
        skyMapper |= ccd.strip() == 0;
      }
      cells.merge(SkyShards.cell(source), source.ccds().size(), Integer::sum);
      part.add(source);
      measurements += source.ccds().size();
      if (measurements >= PART_MEASUREMENTS) {
        flush();
      }
    }

    private void flush() {
      if (!part.isEmpty()) {
        job.store().write(Kind.IMPORT_PART.named(key), Kind.DATA, parts++, part);
        part.clear();
        measurements = 0;
      }
    }
  }
}
