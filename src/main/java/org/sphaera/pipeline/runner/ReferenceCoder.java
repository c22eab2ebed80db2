package org.sphaera.pipeline.runner;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.apache.beam.sdk.coders.CustomCoder;
import org.apache.beam.sdk.util.VarInt;

/**
 * Passes immutable elements by reference, within one JVM and one pipeline.
 *
 * <p>The direct runner copies a group through its coder each time the group grows, even with its
 * checks off. With real encoding those copies cost several times a cheap pass.
 */
public final class ReferenceCoder<T> extends CustomCoder<T> implements AutoCloseable {
  private static final long serialVersionUID = 1;

  private final Borrowed<Table> table = new Borrowed<>(new Table());

  private static final class Table {
    private final List<Object> elements = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();

    synchronized int number(Object element) {
      if (numbers.putIfAbsent(element, elements.size()) == null) {
        elements.add(element);
      }
      return Objects.requireNonNull(numbers.get(element));
    }

    synchronized Object element(int number) {
      return elements.get(number);
    }
  }

  @Override
  public void encode(T element, OutputStream out) throws IOException {
    VarInt.encode(table.get().number(element), out);
  }

  @Override
  @SuppressWarnings("unchecked") // The table holds only what this coder put there.
  public T decode(InputStream in) throws IOException {
    return (T) table.get().element(VarInt.decodeInt(in));
  }

  @Override
  public void close() {
    table.close();
  }
}
