package org.sphaera.astrometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;

/** The further columns of one row of a table: a few numbers by name. It is immutable. */
@Api
public final class NamedValues {
  /** The name of the colour: the effective wavenumber in 1/um. */
  public static final String NU_EFF = "nu_eff";

  public static final NamedValues NONE = new NamedValues(List.of(), new double[0]);

  private final List<String> names;
  private final double[] values;

  /** Rows may share an immutable list of names. NaN stands for a missing value. */
  public NamedValues(List<String> names, double[] values) {
    this.names = List.copyOf(names);
    this.values = values.clone();
  }

  public List<String> names() {
    return names;
  }

  /** NaN if there is none of this name. */
  public double get(String name) {
    int index = names.indexOf(name);
    return index < 0 ? Double.NaN : values[index];
  }

  /** These with one more, unless that is NaN or its name is taken. */
  public NamedValues with(String name, double value) {
    if (Double.isNaN(value) || names.contains(name)) {
      return this;
    }
    double[] more = Arrays.copyOf(values, values.length + 1);
    more[values.length] = value;
    return new NamedValues(Stream.concat(names.stream(), Stream.of(name)).toList(), more);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamedValues that
        && names.equals(that.names)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * names.hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return names + "=" + Arrays.toString(values);
  }
}
