package org.sphaera.pipeline.covariance;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.kernel.operator.CheapOperator;
import org.sphaera.kernel.operator.SourceLoad;
import org.sphaera.kernel.operator.UnpackedOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * Turns to the directions p = w + beta p, and finds the change u = -N p of each residual for a unit
 * step. In the first step there is no direction, and u is the right-hand side itself.
 *
 * @param done the functions whose solves have ended, and that the shards may pass over
 */
public record NormalProduct(LoadSolve step, double[] beta, BitSet done)
    implements Stages<NormalProduct.Message> {

  /** What a shard sends on: for each function, its sums for a chunk, or those for the totals. */
  public sealed interface Message extends Serializable {}

  private record ToChunk(List<KnotSums> sums) implements Message {}

  private record ToTotals(double[] effects, double[] values) implements Message {}

  /**
   * What the driver learns for one function.
   *
   * @param curvature p'N p
   * @param coarse V'u
   * @param values of all functions, for p and the sources' response
   */
  public record Found(double curvature, double[] coarse, double[] values) {}

  public List<Found> run(Engine engine) {
    engine.run(this);
    double[] total = step.total(Kind.LOAD_PRODUCT_SUMS);
    int values = 1 + job().workspace().coarseSpace().columns();
    return IntStream.range(0, step.count())
        .mapToObj(j -> step.column(total, j))
        .map(
            sums ->
                new Found(
                    -sums[0],
                    Arrays.copyOfRange(sums, 1, values),
                    Arrays.copyOfRange(sums, values, sums.length)))
        .toList();
  }

  @Override
  public Job job() {
    return step.job();
  }

  @Override
  public String name() {
    return "covariance-" + step.generation();
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Message> send) {
    Workspace workspace = job().workspace();
    Shard shard = workspace.shard(index);
    Generations solution = step.solution();
    SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index);
    double[] terms =
        step.functions().onSources() ? workspace.get(Kind.LOAD, Kind.DATA, index) : new double[0];
    CheapOperator operator =
        step.unpacked()
            ? new UnpackedOperator(
                workspace.store().observations(index), workspace.weights(solution.weights(), index))
            : workspace.cheapOperator(solution, index);
    Map<Integer, List<KnotSums>> byChunk = new TreeMap<>();
    double[][] effects = new double[step.count()][];
    double[][] values = new double[step.count()][];
    for (int j = 0; j < step.count(); j++) {
      double[] response = new double[PARAMETERS * shard.size()];
      InstrumentSums sums = InstrumentSums.zero(workspace.model(), shard);
      if (step.first() ? step.functions().onSources() : !done.get(j)) {
        double[] load =
            step.first()
                ? step.functions().load(step.from() + j, shard, factors, terms)
                : new double[0];
        DesignEquations.Instrument direction =
            new DesignEquations.Instrument(
                attitude(shard.knots(), j), step.column(direction(TOTALS), j));
        sums =
            operator.apply(
                workspace.model(),
                shard,
                factors,
                direction,
                new SourceLoad(load, Functionals.watched(terms)),
                response);
      }
      effects[j] = sums.effects();
      values[j] = step.functions().values(shard, factors, terms, response);
      ShardSums alone =
          new ShardSums(sums, InstrumentSums.NONE, InstrumentNormals.NONE, new PassSums());
      KnotSums.split(
          shard.knots(),
          workspace.chunks(),
          alone,
          index == 0,
          (part, chunk) -> byChunk.computeIfAbsent(chunk, unused -> new ArrayList<>()).add(part));
    }
    byChunk.forEach((chunk, parts) -> send.accept(new ToChunk(parts), chunk));
    send.accept(new ToTotals(step.joined(j -> effects[j]), step.joined(j -> values[j])), TOTALS);
  }

  @Override
  public void gather(int key, List<Message> messages) {
    Workspace workspace = job().workspace();
    double[] p = direction(key);
    double[] u =
        key == TOTALS ? new double[p.length] : step.joined(j -> chunkProduct(key, j, messages));
    double[] values = new double[step.count() * step.functions().count()];
    for (Message message : messages) {
      if (message instanceof ToTotals shard) {
        Sums.add(shard.effects(), u);
        Sums.add(shard.values(), values);
      }
    }
    if (key == TOTALS) {
      addEffectTerms(p, u, values);
    }
    int core =
        key == TOTALS ? 0 : 3 * (workspace.chunks().first(key) - workspace.chunks().from(key));
    CoarseBasis basis = step.coarseBasis(key);
    workspace.put(Kind.LOAD_DIRECTION, step.generation(), key + 1, p);
    workspace.put(Kind.LOAD_PRODUCT, step.generation(), key + 1, u);
    workspace.put(
        Kind.LOAD_PRODUCT_SUMS,
        step.generation(),
        key + 1,
        step.joined(
            j -> {
              double[] change = step.column(u, j);
              double product = new CoarseBasis(1, step.column(p, j)).project(change, core)[0];
              return Stream.of(
                      new double[] {product}, basis.project(change, core), step.column(values, j))
                  .flatMapToDouble(Arrays::stream)
                  .toArray();
            }));
  }

  /** A function that is an effect's parameter loads that parameter, and has its value. */
  private void addEffectTerms(double[] p, double[] u, double[] values) {
    int[] effect = step.functions().effect();
    int size = p.length / step.count();
    for (int j = 0; j < step.count(); j++) {
      if (step.first() && effect[step.from() + j] >= 0) {
        u[size * j + effect[step.from() + j]] += 1;
      }
      for (int function = 0; function < effect.length; function++) {
        values[effect.length * j + function] +=
            effect[function] < 0 ? 0 : p[size * j + effect[function]];
      }
    }
  }

  /** A chunk's part of u, overlap included. */
  private double[] chunkProduct(int chunk, int j, List<Message> messages) {
    Workspace workspace = job().workspace();
    int from = workspace.chunks().from(chunk);
    int knots = workspace.chunks().to(chunk) - from;
    double[] p = attitude(new KnotSet(new int[] {from, knots}), j);
    double[] u = new double[3 * knots];
    AttitudeBlock block = workspace.attitudeBlock(step.solution().normals(), chunk);
    if (step.unpacked() || step.solution().linear()) {
      block.addPrior(p, u);
    } else {
      block.subtractProduct(p, u);
    }
    List<KnotSums> parts = new ArrayList<>();
    for (Message message : messages) {
      if (message instanceof ToChunk shard) {
        parts.add(shard.sums().get(j));
      }
    }
    return KnotSums.addUp(parts, KnotSums::rightHandSide, 3, from, u);
  }

  private double[] attitude(KnotSet knots, int j) {
    return knots.gather(job().workspace().chunks(), chunk -> step.column(direction(chunk), j));
  }

  /** The new directions in a chunk, without its overlap, or in the effects. */
  private double[] direction(int key) {
    Workspace workspace = job().workspace();
    return workspace.derived(
        "direction",
        step.generation(),
        key + 1,
        () -> {
          int size = key == TOTALS ? workspace.effects().size() : 3 * workspace.chunks().size(key);
          double[] p = new double[step.count() * size];
          if (!step.first()) {
            double[] w = workspace.get(Kind.LOAD_UPDATE, step.generation() - 1, key + 1);
            double[] before = workspace.get(Kind.LOAD_DIRECTION, step.generation() - 1, key + 1);
            for (int j = 0; j < step.count(); j++) {
              for (int i = size * j; i < size * (j + 1); i++) {
                p[i] = w[i] + beta[j] * before[i];
              }
            }
          }
          return p;
        });
  }
}
