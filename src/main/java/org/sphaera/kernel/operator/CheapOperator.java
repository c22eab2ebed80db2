package org.sphaera.kernel.operator;

import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.problem.Model;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/** A shard's part of the normal matrix with the sources eliminated, without a visit to the data. */
public interface CheapOperator {
  /**
   * Writes how the primary sources respond to a change of the instrument, and returns the change of
   * the instrument's residual. The {@link TransitOperator} leaves -A'W A d to the attitude's
   * chunks.
   */
  InstrumentSums apply(
      Model model,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument change,
      SourceLoad load,
      double[] response);
}
