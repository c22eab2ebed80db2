package org.sphaera.bench;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Stages;

/** The floor that Beam is measured against: the same tasks, as two parallel loops. */
public final class BareEngine implements Engine {
  private final boolean inMemory;
  private double gatherSeconds;

  /** With {@code inMemory} it writes no state either, and its runs cannot be read afterwards. */
  public BareEngine(boolean inMemory) {
    this.inMemory = inMemory;
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    Map<Integer, Map<Integer, M>> groups = new ConcurrentHashMap<>();
    int workers = Runtime.getRuntime().availableProcessors();
    IntStream.range(0, workers)
        .parallel()
        .forEach(
            worker -> {
              for (int next = worker; next < stages.job().shards(); next += workers) {
                int shard = next;
                stages.sweep(
                    shard,
                    (message, key) ->
                        groups
                            .computeIfAbsent(key, unused -> new ConcurrentSkipListMap<>())
                            .put(shard, message));
              }
            });
    long swept = System.nanoTime();
    List.copyOf(groups.entrySet()).parallelStream()
        .forEach(group -> stages.gather(group.getKey(), List.copyOf(group.getValue().values())));
    gatherSeconds += (System.nanoTime() - swept) / 1e9;
  }

  @Override
  public boolean inMemory() {
    return inMemory;
  }

  /** The wall time spent after the sweeps: adding up the sums, and solving the attitude. */
  double gatherSeconds() {
    return gatherSeconds;
  }
}
