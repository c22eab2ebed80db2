package org.sphaera.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Deals any number of values into numbered piles, in a fixed amount of memory. What does not fit
 * goes to a temporary file that has no name, and so ends with this object or with the process.
 *
 * <p>One thread adds. Once it has done, any number may read.
 */
public final class Piles<T> implements AutoCloseable {
  /** A pile of about so many values is handled in memory. */
  public static final int HANDFUL = 20_000;

  /** An id with a number. */
  public static final Form<Map.Entry<String, Double>> NUMBERED =
      new Form<>(
          (entry, out) -> out.text(entry.getKey()).numbers(entry.getValue()),
          in -> Map.entry(text(in), numbers(in)[0]));

  private static final int ID_BITS = 10;
  private static final int BUFFERED_BYTES = 16 << 20;

  /** How a value is kept. */
  public record Form<T>(BiConsumer<T, Out> write, Function<ByteBuffer, T> read) {}

  /** The end of a pile, which is still in memory. */
  public static final class Out {
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    public Out text(String text) {
      return bytes(text.getBytes(UTF_8));
    }

    public Out bytes(byte[] values) {
      room(Integer.BYTES + values.length).putInt(values.length).put(values);
      return this;
    }

    public Out numbers(double... values) {
      room(Integer.BYTES + Double.BYTES * values.length).putInt(values.length);
      for (double value : values) {
        bytes.putDouble(value);
      }
      return this;
    }

    private ByteBuffer room(int more) {
      if (bytes.remaining() < more) {
        bytes = ByteBuffer.allocate((bytes.position() + more) * 3 / 2).put(bytes.flip());
      }
      return bytes;
    }
  }

  private record Piece(long position, int length) {}

  private final Form<T> form;
  private final Map<Integer, Out> ends = new HashMap<>();
  private final Map<Integer, List<Piece>> pieces = new HashMap<>();
  private @Nullable FileChannel file;
  private long buffered;
  private long size;
  private int piles;

  public Piles(Form<T> form) {
    this.form = form;
  }

  /** Reads what {@link Out#text} wrote. */
  public static String text(ByteBuffer in) {
    return new String(bytes(in), UTF_8);
  }

  public static byte[] bytes(ByteBuffer in) {
    byte[] values = new byte[in.getInt()];
    in.get(values);
    return values;
  }

  /** Reads what {@link Out#numbers} wrote. */
  public static double[] numbers(ByteBuffer in) {
    double[] values = new double[in.getInt()];
    Arrays.setAll(values, i -> in.getDouble());
    return values;
  }

  /**
   * Adds a value to the pile of its id. That has the top bits of a Fibonacci hash, so that a pile's
   * ids still spread out in a HashMap.
   */
  public void add(String id, T value) {
    add((id.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - ID_BITS), value);
  }

  /**
   * Deals values that were added by id anew: each to the group, such as a shard, that has its id.
   * The others are dropped.
   */
  public Piles<T> regrouped(
      Function<T, String> id, int groups, IntFunction<Stream<String>> idsOfGroup) {
    Piles<T> byGroup = new Piles<>(form);
    try (Piles<Map.Entry<String, Double>> places = new Piles<>(NUMBERED)) {
      IntStream.range(0, groups)
          .forEach(
              group ->
                  idsOfGroup
                      .apply(group)
                      .forEach(one -> places.add(one, Map.entry(one, (double) group))));
      for (int pile = 0; pile < piles; pile++) {
        Map<String, List<T>> byId = get(pile).stream().collect(Collectors.groupingBy(id));
        places
            .get(pile)
            .forEach(
                place ->
                    byId.getOrDefault(place.getKey(), List.of())
                        .forEach(value -> byGroup.add(place.getValue().intValue(), value)));
      }
    }
    return byGroup;
  }

  /** Adds a value after all others, in handfuls. */
  public void append(T value) {
    add((int) (size / HANDFUL), value);
  }

  public void add(int pile, T value) {
    Out end = ends.computeIfAbsent(pile, unused -> new Out());
    buffered -= end.bytes.position();
    form.write.accept(value, end);
    buffered += end.bytes.position();
    piles = Math.max(piles, pile + 1);
    size++;
    if (buffered > BUFFERED_BYTES) {
      flush();
    }
  }

  public long size() {
    return size;
  }

  /** The piles up to the last that has a value. */
  public int piles() {
    return piles;
  }

  /** A pile's values, in the order in which they came. */
  public List<T> get(int pile) {
    List<T> values = new ArrayList<>();
    pieces.getOrDefault(pile, List.of()).forEach(piece -> decode(read(piece), values));
    Optional.ofNullable(ends.get(pile))
        .ifPresent(end -> decode(end.bytes.duplicate().flip(), values));
    return values;
  }

  /** Visits all values, pile by pile. */
  public void forEach(Consumer<T> visitor) {
    for (int pile = 0; pile < piles; pile++) {
      get(pile).forEach(visitor);
    }
  }

  /** Frees the room early. */
  @Override
  public void close() {
    ends.clear();
    try {
      IOUtils.close(file);
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
  }

  private void decode(ByteBuffer bytes, List<T> values) {
    while (bytes.hasRemaining()) {
      values.add(form.read.apply(bytes));
    }
  }

  private ByteBuffer read(Piece piece) {
    ByteBuffer bytes = ByteBuffer.allocate(piece.length);
    try {
      while (bytes.hasRemaining()) {
        if (Objects.requireNonNull(file).read(bytes, piece.position + bytes.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
    return bytes.flip();
  }

  private void flush() {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile(Temporary.folder(), "", ".piles"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      for (Map.Entry<Integer, Out> end : ends.entrySet()) {
        ByteBuffer bytes = end.getValue().bytes.flip();
        pieces
            .computeIfAbsent(end.getKey(), unused -> new ArrayList<>())
            .add(new Piece(file.position(), bytes.limit()));
        while (bytes.hasRemaining()) {
          file.write(bytes);
        }
      }
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
    ends.clear();
    buffered = 0;
  }
}
