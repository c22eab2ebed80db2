package org.sphaera.table.write;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;

/** Converts array cells between Java's primitive arrays and the lists that Avro keeps. */
final class ArrayCells {
  private ArrayCells() {}

  static List<Object> toList(Object array) {
    Object[] elements = new Object[Array.getLength(array)];
    for (int i = 0; i < elements.length; i++) {
      elements[i] =
          array instanceof double[] reals
              ? (Object) reals[i]
              : array instanceof long[] integers
                  ? (Object) integers[i]
                  : (Object) ((boolean[]) array)[i];
    }
    return Arrays.asList(elements);
  }

  static Object toArray(List<?> list, Column.Type type) {
    Object array = Array.newInstance(type.cellClass().getComponentType(), list.size());
    for (int i = 0; i < list.size(); i++) {
      Array.set(array, i, list.get(i));
    }
    return array;
  }
}
