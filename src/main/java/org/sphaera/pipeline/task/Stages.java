package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The logic of a pipeline, free of Beam. Both stages must be safe to repeat. */
public interface Stages<M extends Serializable> extends Serializable {
  /** The key for the sums that concern all shards; others are numbered from 0. */
  int TOTALS = -1;

  Job job();

  /** Works through a shard, and sends each key at most one message. */
  void sweep(int shard, ObjIntConsumer<M> send);

  /** Works through the messages for a key, which come in the order of their shards. */
  void gather(int key, List<M> messages);
}
