package org.sphaera.table.column;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/** Finds numbers that were rounded more coarsely than their errors allow, as a spreadsheet does. */
public final class Digits {
  /** Fewer distinct values may be round by design or by chance. */
  private static final int ENOUGH = 8;

  private Digits() {}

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
            && asked
                .get()
                .allMatch(value -> Math.abs(value / step - Math.rint(value / step)) < 0.01);
    boolean single =
        Math.ulp((float) largest) >= least && asked.get().allMatch(value -> (float) value == value);
    return (decimal || single) && asked.get().distinct().limit(ENOUGH).count() == ENOUGH;
  }
}
