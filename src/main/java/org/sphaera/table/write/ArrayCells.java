package org.sphaera.table.write;

import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.IntStream;

/** Converts array cells between Java's primitive arrays and the lists that Avro keeps. */
final class ArrayCells {
  private ArrayCells() {}

  static List<Object> toList(Object array) {
    return IntStream.range(0, Array.getLength(array)).mapToObj(i -> Array.get(array, i)).toList();
  }

  static Object toArray(List<?> list, Column.Type type) {
    Object array = Array.newInstance(type.cellClass().getComponentType(), list.size());
    for (int i = 0; i < list.size(); i++) {
      Array.set(array, i, list.get(i));
    }
    return array;
  }
}
