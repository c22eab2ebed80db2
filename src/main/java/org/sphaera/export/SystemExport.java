package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.mission.KnotGrid.ORDER;
import static org.sphaera.store.run.Generations.NONE;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.SolvedSource;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.prior.KnotPrior;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.mission.KnotGrid;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.StoredRun;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.MatrixMarket;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/**
 * The weighted design equations M x = h of the primary sources at the current solution, with the
 * rows of the prior and the constraints. The columns are the sources', then the active knots', then
 * the effects'.
 */
public final class SystemExport {
  /** A constraint becomes a row with this standard error, far below any parameter's. */
  private static final double CONSTRAINT_ERROR_UAS = 1e-3;

  private static final List<String> FILES = List.of("columns.csv", "M.mtx", "h.mtx");

  private static final List<Column> COLUMNS =
      List.of(
          new Column("block", Column.Type.STRING),
          new Column("source_id", Column.Type.ID),
          new Column("parameter", Column.Type.STRING));

  private final StoredRun run;
  private final Workspace workspace;
  private final Effects effects;
  private final double[] attitude;
  private final double[] effectValues;
  private final BitSet active;
  private final long[] knotColumn;
  private long effectColumn;
  private long sourceColumn;

  public SystemExport(StoredRun run) {
    if (run.generations().normals() == NONE) {
      throw new BadInputException(run.directory() + " has not had a pass yet; 'solve' it first");
    }
    this.run = run;
    workspace = run.workspace;
    effects = workspace.problem().effects();
    attitude = run.attitudeCorrection();
    effectValues = workspace.effectState(run.solution()).x();
    active = run.activeKnots();
    knotColumn = new long[workspace.problem().chunks().knots()];
  }

  /** The files that an export into a folder writes. */
  public static List<Path> files(Path folder) {
    return FILES.stream().map(folder::resolve).toList();
  }

  public void write(Path folder) {
    Folders.requireRoom(
        folder,
        400.0
            * (double)
                (run.commit.getSample() == null
                    ? run.commit.getOrigin().getAlongScan()
                    : run.commit.getSample().getMeasurements()),
        "the system",
        "export a smaller run");
    Folders.make(folder, "--to");
    files(folder).forEach(OwnFiles::refuseLink);
    try (RowWriter<Object[]> names =
            TableWriter.open(folder.resolve(FILES.get(0)), COLUMNS, false);
        MatrixMarket system =
            new MatrixMarket(folder.resolve(FILES.get(1)), folder.resolve(FILES.get(2)))) {
      long columns = nameColumns(names);
      new SolvedEquations(run, attitude)
          .forEach(SolvedSource::primary, visit -> writeSource(visit.equations(), system));
      writePrior(system);

      writeEffectPriors(system);
      writeConstraints(system);
      system.commit(columns);
      names.commit();
    }
  }

  private long nameColumns(RowWriter<Object[]> names) {
    long column = 0;
    for (int shard = 0; shard < run.shards(); shard++) {
      List<Source> sources = workspace.store().read(Kind.SOURCES, Kind.DATA, shard);
      for (int source : primaries(shard).stream().toArray()) {
        NAMES.forEach(
            name -> names.accept(new Object[] {"source", sources.get(source).id(), name}));
        column += PARAMETERS;
      }
    }
    for (int knot : active.stream().toArray()) {
      knotColumn[knot] = column;
      List.of("x", "y", "z")
          .forEach(
              axis -> names.accept(new Object[] {"attitude", null, "knot" + knot + "_" + axis}));
      column += 3;
    }
    effectColumn = column;
    for (int i = 0; i < effects.size(); i++) {
      names.accept(
          new Object[] {
            effects.parameter(i).global() ? "global" : "calibration",
            null,
            effects.parameter(i).name()
          });
    }
    return column + effects.size();
  }

  private void writeSource(DesignEquations equations, MatrixMarket system) {
    for (int i = 0; i < equations.observations().count; i++) {
      writeRow(equations, i, system);
    }
    writeSourcePrior(equations, system);
    if (equations.holdsParallax()) {
      system.add(sourceColumn + Astrometry.PARALLAX, 1 / CONSTRAINT_ERROR_UAS);
      system.endRow(0);
    }
    sourceColumn += PARAMETERS;
  }

  private void writeRow(DesignEquations equations, int i, MatrixMarket system) {
    double root = Math.sqrt(equations.weight[i]);
    for (int j = 0; j < PARAMETERS; j++) {
      system.add(sourceColumn + j, root * equations.source().partial(i, j));
    }
    int first = workspace.problem().knots().interval(equations.observations().time[i]);
    double[] basis = new double[ORDER];
    KnotGrid.basis(equations.fraction[i], basis, 0);
    for (int k = 0; k < ORDER; k++) {
      Vec3 row = equations.attitudeRow(i).times(root * basis[k]);
      system.add(knotColumn[first + k], row.x());
      system.add(knotColumn[first + k] + 1, row.y());
      system.add(knotColumn[first + k] + 2, row.z());
    }
    for (EffectRows.Term term : equations.effects().terms()) {
      if (term.shiftUas()[i] != 0) {
        system.add(
            effectColumn + term.parameter(i),
            root * term.shiftUas()[i] / columnUnits(term.parameter(i)));
      }
    }
    system.endRow(root * equations.residual()[i]);
  }

  /** With P = R'R, the five rows R (target - x) = 0. */
  private void writeSourcePrior(DesignEquations equations, MatrixMarket system) {
    SourcePrior prior = equations.prior();
    if (prior == null) {
      return;
    }
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(false);
    cholesky.decompose(new DMatrixRMaj(PARAMETERS, PARAMETERS, true, prior.normals()));
    DMatrixRMaj root = cholesky.getT(null);
    for (int j = 0; j < PARAMETERS; j++) {
      double h = 0;
      for (int k = j; k < PARAMETERS; k++) {
        system.add(sourceColumn + k, root.get(j, k));
        h += root.get(j, k) * (prior.target()[k] - equations.correction()[k]);
      }
      system.endRow(h);
    }
  }

  private void writePrior(MatrixMarket system) {
    Problem problem = workspace.problem();
    for (KnotPrior prior : problem.priors().onKnots(problem.mission(), 0, knotColumn.length)) {
      active.stream()
          .forEach(
              knot ->
                  prior.forEachRow(active, knot, (first, row) -> writeKnotRow(first, row, system)));
    }
  }

  private void writeKnotRow(int knot, double[] row, MatrixMarket system) {
    double h = 0;
    for (int i = 0; i < row.length; i++) {
      if (row[i] != 0) {
        system.add(knotColumn[knot + i / 3] + i % 3, row[i]);
        h -= row[i] * attitude[3 * knot + i];
      }
    }
    system.endRow(h);
  }

  private void writeEffectPriors(MatrixMarket system) {
    for (int i = 0; i < effects.size(); i++) {
      double root = Math.sqrt(effects.priorWeight(i));
      if (root > 0) {
        system.add(effectColumn + i, root / columnUnits(i));
        system.endRow(-root * effectValues[i]);
      }
    }
  }

  private void writeConstraints(MatrixMarket system) {
    for (int[] set : effects.constraints()) {
      Arrays.stream(set).forEach(i -> system.add(effectColumn + i, 1 / CONSTRAINT_ERROR_UAS));
      system.endRow(
          -Arrays.stream(set).mapToDouble(i -> effectValues[i] * columnUnits(i)).sum()
              / CONSTRAINT_ERROR_UAS);
    }
  }

  /** Angles go out in uas like all other unknowns. */
  private double columnUnits(int parameter) {
    return effects.parameter(parameter).unit().equals("mas") ? UAS_PER_MAS : 1;
  }

  private BitSet primaries(int shard) {
    return workspace.get(Kind.SOURCE_FACTORS, run.generations().normals(), shard).primary();
  }
}
