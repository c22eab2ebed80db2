package org.sphaera.pipeline.task;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.operator.LinearModelBuilder;
import org.sphaera.kernel.operator.ResidualRecorder;
import org.sphaera.kernel.operator.TransitBuilder;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.statistics.BinSums;
import org.sphaera.statistics.ResidualSurvey;
import org.sphaera.store.codec.Coverage;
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
  ByProducts(PassPlan plan, int index, SourceLoop loop) {
    workspace = plan.point().job().workspace();
    from = plan.point().from();
    now = plan.point().generation();
    this.index = index;
    Shard shard = workspace.shard(index);
    if (plan.writes(Extra.OPERATOR)) {
      loop.withVisitor(plan.linear() ? linearModel(shard) : transitOperator(shard));
    }
    if (plan.writes(Extra.RESIDUALS)) {
      ResidualRecorder recorder = new ResidualRecorder(new float[coverage().measurements()]);
      loop.withVisitor(recorder);
      saves.add(() -> workspace.put(Kind.RESIDUALS, now, index, recorder.residualUas()));
    }
    if (plan.writes(Extra.STATISTICS)) {
      ResidualSurvey judge =
          new ResidualSurvey(
              shard,
              workspace.weights(from.weights(), index),
              workspace.attitudeVariance(from.weights()),
              workspace.patternBins());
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

  private SourceLoop.Visitor linearModel(Shard shard) {
    Coverage coverage = coverage();
    LinearModelBuilder.Content content =
        from.weights() == Generations.NONE
            ? LinearModelBuilder.Content.EFFECTS_AND_WEIGHTS
            : LinearModelBuilder.Content.EFFECTS;
    LinearModelBuilder builder =
        new LinearModelBuilder(
            shard.size(), coverage.measurements(), coverage.acrossScan(), content);
    saves.add(() -> workspace.put(Kind.LINEAR_MODEL, now, index, builder.build()));
    return (source, equations, residual, primary) -> builder.add(source, equations);
  }

  private SourceLoop.Visitor transitOperator(Shard shard) {
    // A transit has one AC measurement, as a rule.
    TransitBuilder builder = new TransitBuilder(shard.size(), coverage().acrossScan());
    saves.add(() -> workspace.put(Kind.TRANSITS, now, index, builder.build()));
    return (source, equations, residual, primary) -> builder.add(source, equations, primary);
  }

  private Coverage coverage() {
    return workspace.store().read(Kind.COVERAGE, Kind.DATA, index);
  }
}
