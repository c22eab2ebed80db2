package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import org.apache.commons.lang3.SerializationUtils;
import org.sphaera.file.Piles;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;

/**
 * A large pipeline on the direct runner, which holds every element of a shuffle until the end. Here
 * it holds only a ticket. A message is freed once it is read, and if all would crowd the heap they
 * wait in a temporary file.
 */
public final class Shelved<M extends Serializable> implements Stages<Integer>, AutoCloseable {
  private static final long serialVersionUID = 1;

  private final Stages<M> stages;
  private final boolean onDisk;
  private final AtomicInteger tickets = new AtomicInteger();
  private final ConcurrentHashMap<Integer, M> held = new ConcurrentHashMap<>();

  /** It never leaves this JVM: the runner is lent the pipeline. */
  private final transient Piles<byte[]> disk =
      new Piles<>(new Piles.Form<>((bytes, out) -> out.bytes(bytes), Piles::bytes));

  public Shelved(Stages<M> stages, boolean onDisk) {
    this.stages = stages;
    this.onDisk = onDisk;
  }

  @Override
  public Job job() {
    return stages.job();
  }

  @Override
  public String name() {
    return stages.name();
  }

  @Override
  public boolean finishes() {
    return stages.finishes();
  }

  @Override
  public int block() {
    return stages.block();
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Integer> send) {
    stages.sweep(shard, (message, key) -> send.accept(put(message), key));
  }

  @Override
  public Integer addUp(List<Integer> parts) {
    return put(stages.addUp(parts.stream().map(this::take).toList()));
  }

  @Override
  public void gather(int key, List<Integer> parts) {
    stages.gather(key, parts.stream().map(this::take).toList());
  }

  @Override
  public Integer begin(int key, List<Integer> parts) {
    return put(stages.begin(key, parts.stream().map(this::take).toList()));
  }

  @Override
  public void finish(int key, Integer begun) {
    stages.finish(key, take(begun));
  }

  @Override
  public void close() {
    disk.close();
  }

  private int put(M message) {
    int ticket = tickets.getAndIncrement();
    if (onDisk) {
      byte[] bytes = SerializationUtils.serialize(message);
      synchronized (disk) {
        disk.add(ticket, bytes);
      }
    } else {
      held.put(ticket, message);
    }
    return ticket;
  }

  private M take(int ticket) {
    if (!onDisk) {
      return Objects.requireNonNull(held.remove(ticket));
    }
    byte[] bytes;
    synchronized (disk) {
      bytes = disk.get(ticket).get(0);
    }
    return SerializationUtils.deserialize(bytes);
  }
}
