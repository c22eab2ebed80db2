package org.sphaera.analysis;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;

/** The RMS of each of the five parameters over some sources. */
public final class ParameterRms implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] squares = new double[PARAMETERS];
  private long count;

  public void add(IntToDoubleFunction values) {
    count++;
    for (int j = 0; j < PARAMETERS; j++) {
      squares[j] += values.applyAsDouble(j) * values.applyAsDouble(j);
    }
  }

  void addAll(ParameterRms part) {
    count += part.count;
    Sums.add(part.squares, squares);
  }

  /** Empty without a source. */
  public Map<String, Double> byName() {
    Map<String, Double> rms = new LinkedHashMap<>();
    for (int j = 0; count > 0 && j < PARAMETERS; j++) {
      rms.put(Astrometry.NAMES.get(j), Math.sqrt(squares[j] / (double) count));
    }
    return rms;
  }
}
