package org.sphaera.kernel.operator;

import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.SourceLoop;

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
