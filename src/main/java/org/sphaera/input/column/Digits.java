package org.sphaera.input.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** Finds numbers that were rounded more coarsely than their errors allow, as a spreadsheet does. */
public final class Digits {
  /** Fewer distinct values may be round by design or by chance. */
  private static final int ENOUGH = 8;

  /** So many rows show how a file was rounded. */
  private static final int SAMPLE = 1000;

  private final Map<Field, List<double[]>> samples = new EnumMap<>(Field.class);

  /** Offers a number as it stands in the file, and its error in the same unit. */
  void add(Field field, Supplier<double[]> numberAndError) {
    List<double[]> sample = samples.computeIfAbsent(field, unused -> new ArrayList<>());
    if (sample.size() < SAMPLE) {
      sample.add(numberAndError.get());
    }
  }

  /** The fields whose steps are coarser than the better of their errors. */
  List<Field> tooFew() {
    List<Field> found = new ArrayList<>();
    samples.forEach(
        (field, sample) -> {
          List<double[]> known =
              sample.stream().filter(pair -> pair[1] > 0 && !Double.isNaN(pair[0])).toList();
          double[] errors = known.stream().mapToDouble(pair -> pair[1]).sorted().toArray();

          if (errors.length > 0
              && coarserThan(
                  known.stream().mapToDouble(pair -> pair[0]).toArray(),
                  errors[errors.length / 10])) {
            found.add(field);
          }
        });
    return found;
  }

  /**
   * Whether some values go in steps of at least this size. Only those with the most digits before
   * the point are asked, because a limit on significant digits rounds them most.
   */
  public static boolean coarserThan(double[] values, double least) {
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    if (!(largest > 0 && least > 0)) {
      return false;
    }
    double decade = StrictMath.pow(10, Math.floor(StrictMath.log10(largest)));
    double step = StrictMath.pow(10, Math.ceil(StrictMath.log10(least)));
    Supplier<DoubleStream> asked =
        () -> Arrays.stream(values).filter(value -> Math.abs(value) >= decade);
    boolean decimal =
        step > 1e-13 * largest
            && step <= largest
            && asked
                .get()
                .allMatch(value -> Math.abs(value / step - Math.rint(value / step)) < 0.01);
    boolean single =
        Math.ulp((float) largest) >= least && asked.get().allMatch(value -> (float) value == value);
    return (decimal || single) && asked.get().distinct().limit(ENOUGH).count() == ENOUGH;
  }
}
