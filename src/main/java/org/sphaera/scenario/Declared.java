package org.sphaera.scenario;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers the keys from the classes that declare them, so that none can be forgotten. */
final class Declared {
  /** In the order of their declaration, but with each section in one piece, as TOML needs it. */
  static final List<Key<?>> KEYS =
      Stream.of(Keys.class, AttitudeKeys.class, ColumnKeys.class, FrameKeys.class, SampleKeys.class)
          .flatMap(type -> Arrays.stream(type.getFields()))
          .<Key<?>>map(Declared::value)
          .collect(Collectors.groupingBy(Key::section, LinkedHashMap::new, Collectors.toList()))
          .values()
          .stream()
          .flatMap(List::stream)
          .toList();

  private Declared() {}

  private static Key<?> value(Field constant) {
    try {
      return (Key<?>) Objects.requireNonNull(constant.get(null));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the keys are public", e);
    }
  }
}
