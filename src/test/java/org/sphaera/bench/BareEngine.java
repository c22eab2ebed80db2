package org.sphaera.bench;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Stages;

/** The same tasks without Beam, as parallel loops. */
public final class BareEngine implements Engine {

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

    if (stages.finishes()) {
      groups.entrySet().parallelStream()
          .map(
              group ->
                  Map.entry(
                      group.getKey(),
                      stages.begin(group.getKey(), byBlocks(stages, group.getValue()))))
          .toList()
          .parallelStream()
          .forEach(begun -> stages.finish(begun.getKey(), begun.getValue()));
    } else {
      List.copyOf(groups.entrySet()).parallelStream()
          .forEach(group -> stages.gather(group.getKey(), byBlocks(stages, group.getValue())));
    }
  }

  private static <M extends Serializable> List<M> byBlocks(
      Stages<M> stages, Map<Integer, M> byShard) {
    Map<Integer, List<M>> blocks = new TreeMap<>();
    byShard.forEach(
        (shard, message) ->
            blocks
                .computeIfAbsent(shard / stages.block(), block -> new ArrayList<>())
                .add(message));
    return stages.block() == 1
        ? List.copyOf(byShard.values())
        : blocks.values().stream().map(stages::addUp).toList();
  }
}
