package org.sphaera.pipeline.runner;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.sphaera.effects.PluginJar;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.run.Store;

/**
 * What a task on a TaskManager does around its work: it refuses another build's job, names the
 * worker in failures that are the worker's own, and keeps Flink from repeating what cannot succeed.
 *
 * @param build the driver's
 * @param plugins those of the driver that the job needs
 */
public record RemoteWorker<M extends Serializable>(
    String build, List<PluginJar> plugins, ShardDeal deal, Stages<M> stages)
    implements SweepAndGather.Work<M> {

  @Override
  public int tasks() {
    return deal.hands();
  }

  @Override
  public void forEachShard(int task, IntConsumer sweep) {
    SweepAndGather.Work.super.forEachShard(
        deal.claim(task),
        shard -> {
          if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Flink has cancelled the task");
          }
          sweep.accept(shard);
        });
  }

  @Override
  public void run(Runnable task) {
    Store store = stages.job().store();
    if (!Build.matches(build)) {
      throw fatal(
          "%s has another build of Sphaera (%s) than the driver (%s); copy this build's jars to every TaskManager, and restart them (docs/cluster.md)"
              .formatted(name(), Build.ID, build));
    }
    try {
      for (PluginJar plugin : plugins) {
        if (!plugin.adopt()) {
          throw fatal(
              "%s lacks the driver's plug-in of effects.%s, or has another build of it; put the same jar at the driver's path %s on every TaskManager, or on their class path (docs/plug-ins.md)"
                  .formatted(name(), plugin.effect(), plugin.path()));
        }
      }
      task.run();
    } catch (BadInputException e) {
      throw new SuppressRestartsException(e);
    } catch (DamagedFileException | RunFailedException e) {
      // Either the driver has gone, and nobody listens, or this worker is looking elsewhere.
      if (store.hasEnded()) {
        throw cannotSee(store);
      }
      throw e instanceof DamagedFileException ? new SuppressRestartsException(e) : e;
    } catch (OutOfMemoryError e) {
      throw fatal(tooLittleHeap("and ran out of it"));
    }
  }

  public static RuntimeException fatal(String message) {
    return new SuppressRestartsException(new RunFailedException(message));
  }

  public static RuntimeException cannotSee(Store store) {
    return fatal(
        "%s cannot see %s; put the run on a file system that every TaskManager mounts at that path, or on an object store that they reach at the same endpoint (docs/cluster.md)"
            .formatted(name(), store.root()));
  }

  public static String tooLittleHeap(String why) {
    return "%s has a heap of %,d MB, %s; raise taskmanager.memory.task.heap.size, or lower its slots or execution.cache_mb (docs/cluster.md), then repeat the command"
        .formatted(name(), Runtime.getRuntime().maxMemory() / 1_000_000, why);
  }

  /** This worker, as an operator would find it. */
  public static String name() {
    return "the worker with process id %d on %s".formatted(ProcessHandle.current().pid(), host());
  }

  /** Without a look-up, which can hang. */
  private static String host() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return System.getenv().getOrDefault("HOSTNAME", "its host");
    }
  }
}
