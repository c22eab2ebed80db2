package org.sphaera.kernel.transit;

import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.SourceLoop;

/** Keeps the residual of every measurement of a shard, for {@link PredictedResiduals}. */
public record ResidualRecorder(float[] residualUas) implements SourceLoop.Visitor {
  @Override
  public void visit(int source, DesignEquations equations, double[] residual, boolean primary) {
    int first = equations.firstMeasurement();
    for (int i = 0; i < equations.observations().count; i++) {
      residualUas[first + i] = (float) residual[i];
    }
  }
}
