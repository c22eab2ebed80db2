package org.sphaera.analysis;

import static org.sphaera.astrometry.Units.UAS;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.prior.AlongScanPrior;
import org.sphaera.kernel.prior.KnotPrior;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.simulation.TrueAttitude;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.store.codec.AttitudeNormals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/** A solved run's attitude at a sample of the instants at which primary sources were seen. */
public final class AttitudeSurvey {
  /** Enough instants for an RMS to half a per cent. */
  private static final int MOST_SAMPLES = 20_000;

  /** The integral of a cubic B-spline's square: a knot's diagonal element over its whole weight. */
  private static final double SPLINE_SQUARED = 151.0 / 315;

  /** Successive multiples of this fall evenly within a knot interval. */
  private static final double GOLDEN = 0.6180339887498949;

  private final StoredRun run;
  private final KnotGrid grid;
  private final ReferenceAttitude reference;
  private final @Nullable TrueAttitude truth;
  private final List<Run.AttitudeSample> samples = new ArrayList<>();
  private final DoubleStream.Builder errors = DoubleStream.builder();
  private long constrained;

  /** The sum of the measurements' weights, if a prior holds the AL attitude. */
  private double weight;

  public AttitudeSurvey(StoredRun run) {
    this.run = run;
    grid = run.problem().knots();
    reference = run.problem().mission().reference();
    // A cycle with an attitude table of its own no longer starts from the commanded attitude.
    truth =
        run.simulation()
            .filter(unused -> run.commit.getOrigin().getNominalAttitude())
            .map(scenario -> new TrueAttitude(scenario, reference))
            .orElse(null);
    for (int chunk = 0; run.hasCatalogue() && chunk < run.problem().chunks().count(); chunk++) {
      addChunk(chunk);
    }
  }

  public List<Run.AttitudeSample> samples() {
    return samples;
  }

  Summary.Attitude summary(List<AttitudeEvent> events) {
    boolean held = run.problem().priors().holdAttitude();
    double[] sorted = errors.build().sorted().toArray();
    long clanks = events.stream().filter(event -> event.type() == AttitudeEvent.Type.CLANK).count();
    return new Summary.Attitude(
        (double) grid.spacing() / Tcb.SECOND,
        rms(Run.AttitudeSample::errorAlUas),
        rms(Run.AttitudeSample::errorAcUas),
        rms(Run.AttitudeSample::correctionAlUas),
        held ? run.scenario().get(AttitudeKeys.PRIOR_MAS) : Double.NaN,
        held ? (double) constrained / grid.knots() : Double.NaN,
        sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2],
        clanks,
        events.size() - clanks);
  }

  /** The RMS error of the archive's attitude, as far as the measurements show one. */
  double shownErrorUas() {
    Chunks chunks = run.problem().chunks();
    double[] whole = run.attitudeCorrection();
    double gain = 0;
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      // x'N x without the prior is the fall in Q, of which noise alone gives 1 for each unknown.
      AttitudeBlock block = run.workspace.attitudeBlock(run.generations().normals(), chunk);
      double[] x = Arrays.copyOfRange(whole, 3 * chunks.from(chunk), 3 * chunks.to(chunk));
      double[] force = new double[x.length];
      block.subtractProduct(x, force);
      double[] ofPrior = new double[x.length];
      block.addPrior(x, ofPrior);
      int first = 3 * (chunks.first(chunk) - chunks.from(chunk));
      gain +=
          IntStream.range(first, first + 3 * chunks.size(chunk))
                  .mapToDouble(i -> x[i] * (ofPrior[i] - force[i]))
                  .sum()
              - block.measuredUnknowns();
    }
    return weight > 0 ? Math.sqrt(Math.max(0, gain) / weight) : 0;
  }

  private double rms(ToDoubleFunction<Run.AttitudeSample> value) {
    return Math.sqrt(
        samples.stream().mapToDouble(value).map(v -> v * v).average().orElse(Double.NaN));
  }

  private void addChunk(int chunk) {
    Chunks chunks = run.problem().chunks();
    Store store = run.directory.store();
    double[] x = run.attitudeCorrection(chunk);
    AttitudeNormals normals = store.read(Kind.ATTITUDE_NORMALS, run.generations().normals(), chunk);
    AlongScanPrior prior = null;
    for (KnotPrior some : run.problem().knotPriors(chunk)) {
      prior = some instanceof AlongScanPrior alongScan ? alongScan : prior;
    }
    int first = chunks.first(chunk);
    int overlap = first - chunks.from(chunk);
    int stride = grid.knots() / MOST_SAMPLES + 1;
    // Beside a gap the spline is only loosely held, and no star is measured there.
    int margin = prior != null ? 0 : 2;
    KnotGrid local =
        new KnotGrid(
            grid.origin() + first * grid.spacing(), grid.spacing(), chunks.size(chunk) - ORDER + 1);
    for (int knot = 0; knot < chunks.size(chunk); knot++) {
      int at = overlap + knot;
      if (prior != null && prior.freeAxes() == 1 && normals.active().get(at)) {
        addConstraint(normals.blocks(), prior, at);
      }
      long time =
          local.origin() + (long) ((knot + (first + knot) * GOLDEN % 1) * (double) grid.spacing());
      if ((first + knot) % stride == 0
          && knot < local.intervals()
          && at >= margin
          && normals.active().nextClearBit(at - margin) >= at + ORDER + margin
          && reference.covers(time)) {
        addSample(time, local.evaluate(x, time));
      }
    }
  }

  /** The weight that the measurements give a knot's AL angle, against the prior's. */
  private void addConstraint(double[] blocks, AlongScanPrior prior, int knot) {
    Vec3 z = prior.axis(knot);
    int at = AttitudeBlock.PER_KNOT * knot;
    double diagonal =
        z.x() * (blocks[at] * z.x() + 2 * (blocks[at + 1] * z.y() + blocks[at + 2] * z.z()))
            + z.y() * (blocks[at + 3] * z.y() + 2 * blocks[at + 4] * z.z())
            + z.z() * blocks[at + 5] * z.z();
    double measured = Math.max(0, diagonal - prior.alongWeight()) / SPLINE_SQUARED;
    weight += measured;
    constrained += measured > prior.alongWeight() ? 1 : 0;
    errors.add(1 / Math.sqrt(measured + prior.alongWeight()));
  }

  private void addSample(long time, Vec3 correction) {
    Vec3 z = reference.spinAxisNear(time);
    Vec3 error =
        truth == null
            ? Vec3.ZERO.times(Double.NaN)
            : correction.minus(truth.at(time).times(1 / UAS));
    double along = error.dot(z);
    samples.add(
        new Run.AttitudeSample(
            time,
            correction.dot(z),
            along,
            Math.sqrt(Math.max(0, error.dot(error) - along * along) / 2)));
  }
}
