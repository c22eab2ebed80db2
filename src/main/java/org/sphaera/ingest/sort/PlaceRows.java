package org.sphaera.ingest.sort;

import java.util.List;
import java.util.Map;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.avro.StoredReport;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Spill;
import org.sphaera.store.run.Store;

/**
 * Sends the rows of each bucket of ids to the shards of their sources, and leaves out those at
 * times without an attitude. The job's shards are the buckets.
 *
 * @param viaGroups whether {@link Regroup} will follow
 */
public record PlaceRows(Job job, boolean viaGroups) implements Stages.SweepOnly {
  /** A task that dealt its memory to more buckets than this would write tiny files. */
  public static final int FAN_OUT = 256;

  @Override
  public void sweep(int bucket) {
    Store store = job.store();
    Interval span = job.span();
    ReferenceAttitude reference = job.problem().mission().reference();
    Map<String, StoredRows> places = SortedRows.placesIn(store, bucket);
    Spill<StoredRows>.Writer out =
        (viaGroups ? SortedRows.Stage.GROUPS.spill(store) : SortedRows.Stage.SHARDS.spill(store))
            .writer(bucket);
    long[] lost = {0};
    SortedRows.Stage.BUCKETS
        .spill(store)
        .forEach(
            bucket,
            named -> {
              StoredRows place = places.get(named.getId());
              if (place == null) {
                throw new BadInputException(
                    "source %s has observations, but is not in the catalogue; add it there, or remove its rows"
                        .formatted(named.getId()));
              }
              lost[0] += SortedRows.retain(named, t -> span.contains(t) && reference.covers(t));
              int shard = place.getShard();
              out.add(
                  viaGroups ? shard / FAN_OUT : shard,
                  new StoredRows("", shard, place.getIndex(), named.getRows(), named.getColumns()));
            });
    out.flush();
    store.write(
        SortedRows.reports(this), Kind.DATA, bucket, new StoredReport(lost[0], 0L, 0L, List.of()));
  }

  /** The second step to a run's shards, where they are many. The job's shards are the groups. */
  public record Regroup(Job job) implements Stages.SweepOnly {
    @Override
    public void sweep(int group) {
      Spill<StoredRows>.Writer out = SortedRows.Stage.SHARDS.spill(job.store()).writer(0);
      SortedRows.Stage.GROUPS
          .spill(job.store())
          .forEach(group, rows -> out.add(rows.getShard(), rows));
      out.flush();
    }
  }
}
