package org.sphaera.ingest.sort;

import java.util.Map;
import java.util.TreeMap;
import org.sphaera.astrometry.Source;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FirstFix;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.run.Spill;
import org.sphaera.store.run.Store;

/**
 * Finds the ids that have rows but no place. Each becomes a source with the starting values that
 * were offered for it, or else at the position of its first transit. The job's shards are the
 * buckets of ids.
 */
public record FindNewcomers(Job job) implements Stages.SweepOnly {

  @Override
  public void sweep(int bucket) {
    Store store = job.store();
    Map<String, StoredRows> places = SortedRows.placesIn(store, bucket);
    Map<String, Observations> unplaced = new TreeMap<>();
    Observations rows = new Observations();
    SortedRows.Stage.BUCKETS
        .spill(store)
        .forEach(
            bucket,
            named -> {
              if (!places.containsKey(named.getId())) {
                rows.resize(0);
                SortedRows.addTo(named, rows);
                Observations kept =
                    unplaced.computeIfAbsent(named.getId(), id -> new Observations());
                for (int i = 0; i < rows.count; i++) {
                  keepEarliest(kept, rows, i);
                }
              }
            });
    Spill<Source>.Writer out = Spill.ofSources(store, "newcomers").writer(0);
    Spill.ofSources(store, "offers")
        .forEach(
            bucket,
            source -> {
              if (unplaced.remove(source.id()) != null) {
                out.add(bucket, source);
              }
            });
    unplaced.forEach((id, earliest) -> out.add(bucket, atFirstTransit(id, earliest)));
    out.flush();
  }

  private Source atFirstTransit(String id, Observations earliest) {
    return Source.startingAt(
        id,
        FirstFix.of(job.problem().mission(), earliest)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "new source %s has no AL and AC measurement in its first transit to place it by; give its position with --catalogue"
                            .formatted(id))));
  }

  /** Keeps one AL and one AC measurement, the earliest of each: enough to place a source. */
  private static void keepEarliest(Observations kept, Observations rows, int row) {
    for (int i = 0; i < kept.count; i++) {
      if (Detector.acrossScan(kept.detector[i]) == Detector.acrossScan(rows.detector[row])) {
        if (rows.time[row] < kept.time[i]) {
          kept.time[i] = rows.time[row];
          kept.angle[i] = rows.angle[row];
          kept.detector[i] = rows.detector[row];
        }
        return;
      }
    }
    kept.add(rows, row);
  }
}
