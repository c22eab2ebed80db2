package org.sphaera.pipeline.sort;

import java.util.List;
import java.util.Map;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.pipeline.sort.SortSpills.Place;
import org.sphaera.pipeline.sort.SortSpills.Placed;
import org.sphaera.pipeline.sort.SortSpills.Report;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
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
    Interval span = new Interval(job.spanStart(), job.spanEnd());
    ReferenceAttitude reference = job.workspace().model().mission().reference();
    Map<String, Place> places = SortSpills.placesIn(store, bucket);
    Spill<Placed>.Writer out =
        (viaGroups ? SortSpills.rowsByGroup(store) : SortSpills.rowsByShard(store)).writer(bucket);
    long[] readAndKept = new long[2];
    SortSpills.rowsById(store)
        .forEach(
            bucket,
            named -> {
              Place place = places.get(named.id());
              if (place == null) {
                throw new BadInputException(
                    "source %s has observations, but is not in the catalogue; add it there, or remove its rows"
                        .formatted(named.id()));
              }
              readAndKept[0] += named.rows().count();
              PackedRows kept = named.rows().retain(t -> span.contains(t) && reference.covers(t));
              readAndKept[1] += kept.count();
              out.add(
                  viaGroups ? place.shard() / FAN_OUT : place.shard(),
                  new Placed(place.shard(), place.index(), kept));
            });
    out.flush();
    long lost = readAndKept[0] - readAndKept[1];
    SortSpills.report(store, name(), bucket, new Report(readAndKept[0], lost, 0, 0, List.of()));
  }

  /** The second step to a run's shards, where they are many. The job's shards are the groups. */
  public record Regroup(Job job) implements Stages.SweepOnly {
    @Override
    public void sweep(int group) {
      Spill<Placed>.Writer out = SortSpills.rowsByShard(job.store()).writer(0);
      SortSpills.rowsByGroup(job.store()).forEach(group, rows -> out.add(rows.shard(), rows));
      out.flush();
    }
  }
}
