package org.sphaera.kernel.source;

import org.sphaera.mission.Observations;

/** The equations of a shard's sources, one after another, as a weight update needs them. */
public interface SourceResiduals {
  /** A source's equations, valid until the next call. */
  GroupedEquations of(int source, Observations observations);

  /** The correction that a source's residuals belong to. */
  double[] correction(int source);
}
