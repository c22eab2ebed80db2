package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.mission.Observations;

/** Residuals from the design equations themselves, with the sources at {@code x}. */
public record ExactResiduals(DesignEquations equations, double[] x) implements SourceResiduals {

  @Override
  public GroupedEquations of(int source, Observations observations) {
    equations.calculate(source, observations, x);
    return GroupedEquations.ungrouped(equations.source(), equations.residual());
  }

  @Override
  public double[] correction(int source) {
    return Arrays.copyOfRange(x, PARAMETERS * source, PARAMETERS * (source + 1));
  }
}
