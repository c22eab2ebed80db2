package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * One exact visit to all measurements of a shard: the loop over sources that the paper's three
 * kernels share, and what it gathers on the way.
 */
public final class SourceLoop {
  /** The source part of r. */
  public final double[] residual;

  /** The source part of w. */
  public final double[] update;

  /** The right-hand side that the instrument is solved for. */
  public final InstrumentSums rightHandSide;

  private final PassSums passSums = new PassSums();

  /** The instrument's part of r, where it is not {@link #rightHandSide}. */
  InstrumentSums instrumentResidual = InstrumentSums.NONE;

  private final Problem problem;
  private final Shard shard;
  private final SourceFactors factors;
  private final DesignEquations equations;
  private final double[] sourceRhs = new double[PARAMETERS];
  private final double[] sourceUpdate = new double[PARAMETERS];
  private double[] reduced = new double[0];
  private final List<Visitor> visitors = new ArrayList<>();
  private boolean factoring;
  private int source;

  /** Takes what it needs from a source's equations, which are valid during the call only. */
  @FunctionalInterface
  public interface Visitor {
    /** Under Gauss-Seidel, {@code residual} is what the source's own update leaves. */
    void visit(int source, DesignEquations equations, double[] residual, boolean primary);
  }

  public SourceLoop(
      Problem problem, Shard shard, DesignEquations equations, SourceFactors factors) {
    this.problem = problem;
    this.shard = shard;
    this.equations = equations;
    this.factors = factors;
    residual = new double[PARAMETERS * shard.size()];
    update = new double[residual.length];
    rightHandSide = InstrumentSums.zero(problem, shard);
  }

  /** Also fills the source factors, which must be empty. */
  public void withFactors() {
    factoring = true;
  }

  /** Also shows each source to a visitor, once the kernel is done with it. */
  public void withVisitor(Visitor visitor) {
    visitors.add(visitor);
  }

  /** What the sweep found for the instrument, with the normals that a visitor has summed. */
  public ShardSums sums(InstrumentNormals normals) {
    return new ShardSums(rightHandSide, instrumentResidual, normals, passSums);
  }

  /** Runs a kernel's body for each solved source, with the equations calculated at {@code x}. */
  void forEachSource(Shard.Measurements measurements, double[] x, Runnable body) {

    measurements.forEach(
        (next, observations) -> {
          source = next;
          equations.calculate(source, observations, x);
          if (reduced.length < observations.count) {
            reduced = new double[2 * observations.count];
          }
          if (factoring) {
            factor();
          }
          boolean solved = factors.solved().get(source);
          if (solved) {
            body.run();
          }
          if (primary()) {
            passSums.add(PassSums.Sum.OBSERVATIONS, observations.count);
          }
          for (Visitor visitor : visitors) {
            visitor.visit(source, equations, solved ? reduced : equations.residual(), primary());
          }
        });
  }

  /** Inverts the block of the current source. A prior makes up for too few measurements. */
  private void factor() {
    SourcePrior prior = equations.prior();
    if (prior != null || equations.visibilityPeriods() >= SourceFactors.MIN_VISIBILITY_PERIODS) {
      factors.invert(
          source,
          equations.source(),
          equations.weight,
          prior,
          equations.holdsParallax(),
          equations.mayBePrimary(source));
    }
  }

  /** The current source's h. */
  double[] h() {
    return equations.residual();
  }

  /** Sets r_s = S'W h, and returns h'W h. */
  double sourceResidual(double[] h) {
    double squares = equations.sourceRightHandSide(h, sourceRhs);
    if (primary()) {
      System.arraycopy(sourceRhs, 0, residual, PARAMETERS * source, PARAMETERS);
    }
    return squares;
  }

  /** Sets w_s = solve(N_s | S'W h). */
  void solveSource(double[] h) {
    equations.sourceRightHandSide(h, sourceRhs);
    solveSource();
  }

  /** Sets w_s = solve(N_s | r_s), and returns r_s.w_s, by which that update lowers Q. */
  double solveSource() {
    factors.solve(source, sourceRhs, sourceUpdate);
    System.arraycopy(sourceUpdate, 0, update, PARAMETERS * source, PARAMETERS);
    double gain = 0;
    for (int j = 0; j < PARAMETERS; j++) {
      gain += sourceRhs[j] * sourceUpdate[j];
    }
    return gain;
  }

  /** Returns h - S w_s. */
  double[] afterSourceUpdate() {
    equations.source().subtract(h(), sourceUpdate, reduced);
    return reduced;
  }

  /** Returns h - A w_a. */
  double[] afterInstrumentUpdate(DesignEquations.Instrument update) {
    equations.subtractInstrument(h(), update, reduced);
    return reduced;
  }

  /** Keeps the instrument's part of r apart from the right-hand side that it is solved for. */
  void separateResidual() {
    instrumentResidual = InstrumentSums.zero(problem, shard);
  }

  /** Adds A'W h, if the source is primary. */
  void addTo(InstrumentSums sums, double[] h) {
    if (primary()) {
      sums.add(equations, h);
    }
  }

  /** Adds to Q, if the source is primary. */
  void addToQ(double squares) {
    if (primary()) {
      passSums.add(PassSums.Sum.Q, squares);
    }
  }

  private boolean primary() {
    return factors.primary().get(source);
  }
}
