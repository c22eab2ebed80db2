package org.sphaera.kernel.operator;

import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/** A shard's part of a {@link NormalOperator}. */
public interface ShardOperator {
  /**
   * Writes how the sources respond to a change of the instrument and to a load, and returns the
   * shard's part of the change of the instrument's residual.
   */
  InstrumentSums apply(
      Problem problem,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response);
}
