package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A value whose serialised copies, within one JVM, stand for the value itself. The direct runner
 * serialises a {@code DoFn} several times for each bundle, and would copy a whole plan each time.
 */
public final class Borrowed<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;
  private static final AtomicLong COUNT = new AtomicLong();
  private static final Map<Long, Object> VALUES = new ConcurrentHashMap<>();

  private final long id = COUNT.incrementAndGet();

  public Borrowed(T value) {
    VALUES.put(id, value);
  }

  @SuppressWarnings("unchecked") // The constructor put it there.
  public T get() {
    return (T) Objects.requireNonNull(VALUES.get(id), "the pipeline has ended");
  }

  @Override
  public void close() {
    VALUES.remove(id);
  }
}
