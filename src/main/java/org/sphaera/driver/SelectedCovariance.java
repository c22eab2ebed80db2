package org.sphaera.driver;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.Solution;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.driver.solve.CovarianceSolver;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.scheme.Outcome;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/**
 * The covariance of the means, or of all parameters, of some sources.
 *
 * <p>The frame rotator takes the rotation G R_f'x from every solution, where R is the pattern of
 * the six rotations, R_f its part in the frame's sources, and G = inverse(R_f'R_f). A function c'x
 * of the catalogue is therefore the function c - R_f G R'c of the unknowns.
 */
final class SelectedCovariance {
  /** The parameters whose means are found: the parallax and the two proper motions. */
  private static final int MEANS = 3;

  /** The share of a mean's variance that may be left out. */
  private static final double MEAN_PRECISION = 3e-4;

  /** An element off the diagonal has the error of the solve, and not its square. */
  private static final double MATRIX_PRECISION = 1e-8;

  private final StoredRun run;
  private final boolean withMatrix;
  private final List<Member> members = new ArrayList<>();
  private final PassSums frame = new PassSums();
  private final List<String> notes = new ArrayList<>();

  /** A selected source, with the values and the weights of the parameters that are averaged. */
  private record Member(
      String id, int shard, int index, Triad triad, double[] values, double[] weights) {}

  /**
   * Finds the sources. Refuses a run without a solution, unknown ids, and a choice that is empty.
   */
  SelectedCovariance(StoredRun run, SourceSelection selection, boolean withMatrix) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(run.directory() + " has no solution; 'solve' it first");
    }
    this.run = run;
    this.withMatrix = withMatrix;
    select(selection);
    if (withMatrix && members.size() > Covariance.MAX_MATRIX_SOURCES) {
      throw new BadInputException(
          "--matrix takes at most %d sources, and these are %,d; choose fewer, or leave it out"
              .formatted(Covariance.MAX_MATRIX_SOURCES, members.size()));
    }
    if (!run.commit.getEnding().getStatus().equals(Outcome.Status.CONVERGED.name())) {
      notes.add(
          "The run has not converged, so the means may be further off than their errors say.");
    }
  }

  /** Solves in a session that is {@link Session#asking} of the run. */
  Covariance solve(Session session) {

    Commit commit = session.commit();

    Generations solution = Generations.of(commit).withState(run.solution());
    try {
      CovarianceSolver solver = new CovarianceSolver(session, solution, commit.getSerial());
      double[][] covariance =
          solver.solve(
              functions(session.job().store()), withMatrix ? MATRIX_PRECISION : MEAN_PRECISION);
      if (Arrays.stream(covariance).anyMatch(row -> Double.isNaN(row[0]))) {
        throw new RunFailedException(
            "the covariance did not converge in %d passes; the run's sky may be too uneven, or its effects degenerate"
                .formatted(solver.passes()));
      }
      return new Covariance(
          means(covariance),
          members.stream().map(Member::id).toList(),
          matrix(covariance),
          solver.passes(),
          List.copyOf(notes));
    } catch (DamagedFileException e) {
      throw new RunFailedException(
          "%s; the run is damaged, or is being solved further. 'solve' it, and repeat this command"
              .formatted(e.getMessage()),
          e);
    }
  }

  private void select(SourceSelection selection) {
    Set<String> wanted =
        selection instanceof SourceSelection.Ids some
            ? new LinkedHashSet<>(some.ids())
            : new HashSet<>();
    Predicate<Solution> chosen =
        selection instanceof SourceSelection.Cone cone
            ? within(cone)
            : source -> wanted.remove(source.source().id());
    Examples unsolved = new Examples();
    for (int shard = 0; shard < run.shards(); shard++) {
      List<Solution> sources = run.sources(shard, false);
      for (int index = 0; index < sources.size(); index++) {
        Solution source = sources.get(index);
        if (source.primary()
            && source.source().frameTarget() != null
            && run.problem().frame() == Frame.FREE) {
          FrameRotator.addNormals(source.source().reference().triad(), frame);
        }
        boolean taken = chosen.test(source);
        if (taken && source.solved()) {
          members.add(member(source, shard, index));
        } else if (taken) {
          unsolved.add(source.source().id());
        }
      }
    }
    run.refuseUnknown(wanted);
    if (members.isEmpty()) {
      throw new BadInputException(
          selection instanceof SourceSelection.Cone cone
              ? "no solved source of %s lies within %s deg of (%s, %s); give a larger radius"
                  .formatted(run.directory(), cone.radius(), cone.ra(), cone.dec())
              : "none of these sources is solved in "
                  + run.directory()
                  + "; choose some with a parallax in its catalogue.csv");
    } else if (unsolved.count() > 0) {
      notes.add(
          "%,d of the sources have no solution, and are left out (%s)."
              .formatted(unsolved.count(), unsolved));
    }
  }

  private static Predicate<Solution> within(SourceSelection.Cone cone) {
    Vec3 centre = Triad.at(cone.ra() * DEG, cone.dec() * DEG).r();
    double chord = 2 * StrictMath.sin(cone.radius() * DEG / 2);
    return source -> source.astrometry().triad().r().minus(centre).norm() <= chord;
  }

  private static Member member(Solution source, int shard, int index) {
    Astrometry a = source.astrometry();
    double[] weights =
        IntStream.range(PARALLAX, PARAMETERS)
            .mapToDouble(j -> 1 / source.covariance()[(PARAMETERS + 1) * j])
            .toArray();
    return new Member(
        source.source().id(),
        shard,
        index,
        source.source().reference().triad(),
        new double[] {a.parallax(), a.pmra(), a.pmdec()},
        weights);
  }

  /** The three means, and then each source's parameters; writes each shard's terms. */
  private Functionals functions(Store store) {
    int count = MEANS + (withMatrix ? PARAMETERS * members.size() : 0);
    double[][] rotation = new double[count][FrameRotator.SIZE];
    double[] total = IntStream.range(0, MEANS).mapToDouble(this::totalWeight).toArray();
    int next = 0;
    for (int shard = 0; shard < run.shards(); shard++) {
      DoubleStream.Builder terms = DoubleStream.builder();
      for (; next < members.size() && members.get(next).shard == shard; next++) {
        Member member = members.get(next);
        for (int mean = 0; mean < MEANS; mean++) {
          addTerm(
              mean,
              member,
              PARALLAX + mean,
              member.weights[mean] / total[mean],
              terms,
              rotation[mean]);
        }
        for (int j = 0, function = MEANS + PARAMETERS * next;
            withMatrix && j < PARAMETERS;
            j++, function++) {
          addTerm(function, member, j, 1, terms, rotation[function]);
        }
      }
      store.write(Kind.LOAD, Kind.DATA, shard, terms.build().toArray());
    }
    for (int function = 0; function < count; function++) {
      rotation[function] =
          Arrays.stream(
                  FrameRotator.solve(frame.all(PassSums.Sum.FRAME_NORMALS), rotation[function]))
              .map(angle -> -angle)
              .toArray();
    }
    int[] noEffect = new int[count];
    Arrays.fill(noEffect, -1);
    return new Functionals(noEffect, rotation, true);
  }

  private static void addTerm(
      int function,
      Member member,
      int parameter,
      double factor,
      DoubleStream.Builder terms,
      double[] rotation) {
    double[] c = new double[PARAMETERS];
    c[parameter] = factor;
    terms.add(function).add(member.index);
    Arrays.stream(c).forEach(terms);
    Sums.add(FrameRotator.project(member.triad, c, 0), rotation);
  }

  private double totalWeight(int mean) {
    return members.stream().mapToDouble(member -> member.weights[mean]).sum();
  }

  private List<Covariance.Mean> means(double[][] covariance) {
    return IntStream.range(0, MEANS)
        .mapToObj(
            mean ->
                new Covariance.Mean(
                    NAMES.get(PARALLAX + mean),
                    members.size(),
                    members.stream()
                            .mapToDouble(member -> member.weights[mean] * member.values[mean])
                            .sum()
                        / totalWeight(mean),
                    Math.sqrt(Math.max(0, covariance[mean][mean])) / UAS_PER_MAS,
                    1 / Math.sqrt(totalWeight(mean)) / UAS_PER_MAS))
        .toList();
  }

  private static double[][] matrix(double[][] covariance) {
    double[][] matrix = new double[covariance.length - MEANS][covariance.length - MEANS];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] =
            (covariance[MEANS + i][MEANS + j] + covariance[MEANS + j][MEANS + i])
                / (2 * UAS_PER_MAS * UAS_PER_MAS);
      }
    }
    return matrix;
  }
}
