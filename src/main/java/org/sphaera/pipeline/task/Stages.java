package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;

/** The logic of a pipeline, free of Beam. Every stage must be safe to repeat. */
public interface Stages<M extends Serializable> extends Serializable {
  /** The key for the sums that concern all shards; others are numbered from 0. */
  int TOTALS = -1;

  /** The counter of the measurements that a pipeline has worked through. */
  String OBSERVATIONS = "observations";

  /** The counter of the measurements that it has found to be outliers. */
  String OUTLIERS = "outliers";

  Job job();

  /** What an operator reads in the job's name, after the run's: "pass-12", for example. */
  default String name() {
    return getClass().getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }

  /** Adds what a message tells of its shard to the runner's counters, by their names. */
  default void count(M message, ObjLongConsumer<String> counters) {}

  /** Works through a shard, and sends each key at most one message. */
  void sweep(int shard, ObjIntConsumer<M> send);

  /** Works through the messages for a key, which come in the order of their shards. */
  void gather(int key, List<M> messages);

  /**
   * Likewise in a pipeline that {@link #finishes}: returns what the key's last stage is to be
   * given.
   */
  default M begin(int key, List<M> messages) {
    throw new UnsupportedOperationException(name() + " has no last stage");
  }

  /** That stage, which starts once all keys have been begun. */
  default void finish(int key, M begun) {}

  /** Whether {@link #begin} and {@link #finish} take the place of {@link #gather}. */
  default boolean finishes() {
    return false;
  }

  /** Roughly the size of all messages, if that may matter. */
  default long shuffleBytes() {
    return 0;
  }

  /**
   * How many consecutive shards' messages are added up before they go on to their key; 1 for none.
   */
  default int block() {
    return 1;
  }

  /** One message in the place of a block's for one key, which come in the order of their shards. */
  default M addUp(List<M> messages) {
    throw new UnsupportedOperationException(name() + " has no blocks");
  }

  /**
   * A pipeline whose messages are sums, and may be large. With many shards they are added up in a
   * tree of two levels, so that no task holds more than the square root of their number. The tree
   * follows from that number alone, and so do the bits.
   */
  interface Summing<M extends Serializable> extends Stages<M> {
    /** Up to so many shards, a second shuffle would cost more than it saves. */
    int FEW_SHARDS = 100;

    @Override
    default int block() {
      return job().shards() <= FEW_SHARDS ? 1 : (int) Math.ceil(Math.sqrt(job().shards()));
    }

    @Override
    M addUp(List<M> messages);
  }

  /** A pipeline whose shards send nothing, and leave all their results in files. */
  interface SweepOnly extends Stages<Boolean> {
    void sweep(int shard);

    @Override
    default void sweep(int shard, ObjIntConsumer<Boolean> send) {
      sweep(shard);
    }

    @Override
    default void gather(int key, List<Boolean> messages) {}
  }
}
