package org.sphaera.pipeline.task;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.operator.LinearCondenser;
import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.LinearModelBuilder;
import org.sphaera.kernel.operator.LinearOperator;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.kernel.operator.ResidualRecorder;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.statistics.BinSums;
import org.sphaera.statistics.ResidualSurvey;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * What a shard's exact pass makes on the side: the cheap operator, the residuals, their statistics.
 */
final class ByProducts {
  private final List<Runnable> saves = new ArrayList<>();
  private final Workspace workspace;
  private final Generations from;
  private final int now;
  private final int index;
  private @Nullable ResidualSurvey survey;

  /** Has the loop show its sources to whatever the plan asks for. */
  ByProducts(PassPlan plan, int index, SourceLoop loop, SourceFactors factors) {
    workspace = plan.point().job().workspace();
    from = plan.point().from();
    now = plan.point().generation();
    this.index = index;
    Shard shard = workspace.shard(index);
    if (plan.keeps() != Kept.NOTHING) {
      LinearModelBuilder builder = new OperatorFiles(workspace, from, index).builder();
      loop.withVisitor((source, equations, residual, primary) -> builder.add(source, equations));
      saves.add(() -> keep(plan.keeps(), builder.build(), factors));
    }
    if (plan.writes(Extra.RESIDUALS)) {
      int measurements = workspace.store().read(Kind.COVERAGE, Kind.DATA, index).measurements();
      ResidualRecorder recorder = new ResidualRecorder(new float[measurements]);
      loop.withVisitor(recorder);
      saves.add(() -> workspace.put(Kind.RESIDUALS, now, index, recorder.residualUas()));
    }
    if (plan.writes(Extra.STATISTICS)) {
      ResidualSurvey judge =
          new ResidualSurvey(
              shard,
              workspace.weights(from.weights(), index),
              workspace.attitudeVariance(from.weights()),
              workspace.problem());
      loop.withVisitor(judge);
      saves.add(() -> workspace.store().write(Kind.STATISTICS, now, index, judge.statistics()));
      survey = judge;
    }
  }

  /** Writes the files, once the loop has run. */
  void save() {
    saves.forEach(Runnable::run);
  }

  BinSums.@Nullable Accumulator timeCells() {
    return survey == null ? null : survey.timeCells();
  }

  private void keep(Kept what, LinearModel model, SourceFactors factors) {
    if (what == Kept.LINEAR_MODEL) {
      workspace.put(Kind.LINEAR_MODEL, now, index, model);
    } else {
      LinearOperator linear = new LinearOperator(model, model.formalWeight());
      workspace.put(
          Kind.TRANSITS, now, index, LinearCondenser.condenseOnce(linear, factors.solved()));
    }
  }
}
