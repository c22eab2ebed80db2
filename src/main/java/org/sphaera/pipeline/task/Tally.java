package org.sphaera.pipeline.task;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.SerializationUtils;
import org.sphaera.error.RunFailedException;
import org.sphaera.store.codec.Kind;
import org.sphaera.work.LongStep;
import org.sphaera.work.Threads;

/**
 * Work on each shard whose findings add up to one value of bounded size. It runs as a pipeline, or
 * on the driver's threads where that is quicker, with the same bits.
 */
public interface Tally<T extends Serializable> extends Serializable {
  /** Works through a shard. It must be safe to repeat. */
  T of(Workspace workspace, int shard);

  /** The sum of some parts, which stay as they are. */
  T addUp(List<T> parts);

  /** One that leaves its results in files, and only counts. */
  interface Counting extends Tally<Long> {
    @Override
    default Long addUp(List<Long> parts) {
      return parts.stream().mapToLong(count -> count).sum();
    }
  }

  /** One that lists a little of each shard. */
  @SuppressWarnings("NonApiType") // A List is not Serializable.
  interface Listing<E> extends Tally<ArrayList<E>> {
    @Override
    default ArrayList<E> addUp(List<ArrayList<E>> parts) {
      return parts.stream().flatMap(List::stream).collect(Collectors.toCollection(ArrayList::new));
    }
  }

  /** Says where tallies run, and over which shards. */
  interface Place {
    Workspace workspace();

    <T extends Serializable> T sum(String title, int shards, Tally<T> tally);
  }

  /** On this JVM's threads. */
  record Here(Workspace workspace) implements Place {
    @Override
    public <T extends Serializable> T sum(String title, int shards, Tally<T> tally) {
      int block = new AsPipeline<>(workspace.job().withShards(shards), tally).block();
      List<T> blocks = new ArrayList<>();
      List<T> parts = new ArrayList<>();
      LongStep.counted(
          title,
          shards,
          tick ->
              Threads.map(
                  shards,
                  shard -> tally.of(workspace, shard),
                  part -> {
                    tick.run();
                    parts.add(part);
                    if (parts.size() == block || blocks.size() * block + parts.size() == shards) {
                      blocks.add(block == 1 ? part : tally.addUp(parts));
                      parts.clear();
                    }
                  }));
      return tally.addUp(blocks);
    }
  }

  /** The pipeline. It leaves the sum in a scratch file. */
  record AsPipeline<T extends Serializable>(Job job, Tally<T> tally) implements Stages.Summing<T> {
    private static final Kind<byte[]> SUM = Kind.SCRATCH_BYTES.named("of-tally");

    @Override
    public String name() {
      return "results";
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<T> send) {
      send.accept(tally.of(job.workspace(), shard), TOTALS);
    }

    @Override
    public T addUp(List<T> parts) {
      return tally.addUp(parts);
    }

    @Override
    public void gather(int key, List<T> parts) {
      job.store().write(SUM, Kind.DATA, 0, SerializationUtils.serialize(addUp(parts)));
    }

    /** Once it has run. */
    @SuppressWarnings("unchecked")
    public T result() {
      try (var in =
          new ObjectInputStream(new ByteArrayInputStream(job.store().read(SUM, Kind.DATA, 0)))) {
        in.setObjectInputFilter(
            ObjectInputFilter.Config.createFilter(
                "org.sphaera.**;org.ejml.data.*;java.lang.*;java.util.*;!*"));
        return (T) in.readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new RunFailedException(
            "cannot read the workers' sums (" + e + "); repeat the command", e);
      }
    }
  }
}
