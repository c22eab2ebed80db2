package org.sphaera.ingest;

import java.util.Arrays;
import java.util.List;
import org.sphaera.astrometry.Tcb;
import org.sphaera.epoch.CommandedAttitude;
import org.sphaera.epoch.SkyShards;
import org.sphaera.mission.Interval;
import org.sphaera.store.avro.StoredEpochFile;

/** What the files of epoch astrometry hold, taken together. */
record EpochSample(List<StoredEpochFile> files) {
  /** A batch of the sorting has about so many measurements, so that its pieces are not tiny. */
  private static final long BATCH_MEASUREMENTS = 2_000_000;

  /** The whole days in which there are measurements. */
  Interval span() {
    long first = files.stream().mapToLong(StoredEpochFile::getFirstTime).min().orElseThrow();
    long last = files.stream().mapToLong(StoredEpochFile::getLastTime).max().orElseThrow();
    return new Interval(first / Tcb.DAY * Tcb.DAY, (last / Tcb.DAY + 1) * Tcb.DAY);
  }

  /** The measurements in each of {@link SkyShards}' cells. */
  long[] cellCounts() {
    long[] counts = SkyShards.noCounts();
    for (StoredEpochFile file : files) {
      List<Integer> cells = file.getCells();
      for (int i = 0; i < cells.size(); i += 2) {
        counts[cells.get(i)] += cells.get(i + 1);
      }
    }
    return counts;
  }

  /** How many batches to sort so many parts in. */
  int batchesFor(int parts) {
    long wanted = Arrays.stream(cellCounts()).sum() / BATCH_MEASUREMENTS + 2;
    return (int) Math.max(1, Math.min(parts, wanted));
  }

  boolean skyMapper() {
    return files.stream().anyMatch(StoredEpochFile::getSkyMapper);
  }

  /** See {@link CommandedAttitude#noBounds}. */
  long[] switchBounds() {
    long[] bounds = CommandedAttitude.noBounds();
    for (StoredEpochFile file : files) {
      for (int i = 0; i < bounds.length; i++) {
        CommandedAttitude.bound(bounds, i / 2, i % 2 == 0, file.getSwitchBounds().get(i));
      }
    }
    return bounds;
  }
}
