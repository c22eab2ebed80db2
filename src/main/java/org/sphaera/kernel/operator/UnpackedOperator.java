package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;

/**
 * What the {@link LinearOperator} stands in for, from the design equations themselves. It is no
 * cheaper than an exact pass, but right where a transit lasts too long to have one geometry.
 */
public record UnpackedOperator(Shard.Measurements measurements, @Nullable ShardWeights weights)
    implements ShardOperator {

  @Override
  public InstrumentSums apply(
      Problem problem,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response) {

    InstrumentSums sums = InstrumentSums.zero(problem, shard);
    BitSet responding = load.responding(factors);
    DesignEquations.atStart(
        problem,
        shard,
        weights,
        measurements,
        (source, equations) -> {
          if (responding.get(source)) {
            double[] h = new double[equations.observations().count];
            double[] rightHandSide = new double[PARAMETERS];
            double[] s = new double[PARAMETERS];
            equations.subtractInstrument(h, change, h);
            equations.source().rightHandSide(equations.weight, h, rightHandSide);
            load.addTo(source, rightHandSide);
            factors.solve(source, rightHandSide, s);
            System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
            equations.source().subtract(h, s, h);
            if (load.acts(factors, source)) {
              sums.add(equations, h);
            }
          }
        });
    return sums;
  }
}
