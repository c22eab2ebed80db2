package org.sphaera.store.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** How a value is kept in a file. */
public interface Codec<T> {
  void write(String path, T value);

  T read(String path);

  /** A file of one record for each element of a list. */
  static <T, R extends SpecificRecord> Codec<List<T>> ofList(
      Schema schema, Function<T, R> encode, Function<R, T> decode) {
    return new Codec<>() {
      @Override
      public void write(String path, List<T> values) {
        SealedFiles.<R>write(path, schema, out -> values.stream().map(encode).forEachOrdered(out));
      }

      @Override
      public List<T> read(String path) {
        List<T> values = new ArrayList<>();
        SealedFiles.<R>read(path, schema, false, record -> values.add(decode.apply(record)));
        return values;
      }
    };
  }

  /** A file of records as they are. */
  static <R extends SpecificRecord> Codec<List<R>> ofRecords(Schema schema) {
    return Codec.<R, R>ofList(schema, record -> record, record -> record);
  }

  /** A file of one record, whose {@code bytes} are only lent to {@code decode}. */
  static <T, R extends SpecificRecord> Codec<T> of(
      Schema schema, Function<T, R> encode, Function<R, T> decode) {
    return new Codec<>() {
      @Override
      public void write(String path, T value) {
        SealedFiles.<R>write(path, schema, out -> out.accept(encode.apply(value)));
      }

      @Override
      public T read(String path) {
        List<T> values = new ArrayList<>();
        SealedFiles.<R>read(path, schema, true, record -> values.add(decode.apply(record)));
        return values.get(0);
      }
    };
  }
}
