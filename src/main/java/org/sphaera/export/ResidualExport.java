package org.sphaera.export;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.SolvedSource;
import org.sphaera.effects.Circumstances;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.RunHandle;
import org.sphaera.run.StoredRun;
import org.sphaera.statistics.AttitudeVariance;
import org.sphaera.store.Locations;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.Downweighting;

/** The residual of each measurement at a run's solution, with all that an effect may depend on. */
public final class ResidualExport {
  private static final List<Column> FIT =
      List.of(
          new Column(
              "transit_id",
              Column.Type.LONG,
              "",
              "meta.id",
              "The archive's, in a run from epoch astrometry"),
          Column.number(
              "residual", "mas", "stat.fit.residual", "Observed minus computed field angle"),
          Column.number("error", "mas", "stat.error", "Standard error, as stated"),
          Column.number(
              "excess_noise", "mas", "stat.value", "Of the source and the attitude together"),
          Column.number("weight", "", "stat.weight", "Down-weighting factor, from 0 to 1"),
          new Column(
              "primary",
              Column.Type.BOOLEAN,
              "",
              "meta.code",
              "Whether the source had a say in the instrument"));

  private final StoredRun run;
  private final @Nullable Set<String> wanted;
  private final boolean robust;
  private final AttitudeVariance attitudeVariance;
  private final List<String> variables = new ArrayList<>(Circumstances.VARIABLES);

  private record Parts(RunHandle run, List<String> variables, String folder)
      implements Tally.Counting {
    @Override
    public Long of(Workspace workspace, int shard) {
      ResidualExport export = new ResidualExport(run.get(), null);
      export.variables.addAll(variables);
      double[] attitude =
          run.get()
              .workspace
              .derived("solved attitude", run.get().solution(), 0, run.get()::attitudeCorrection);
      export
          .open(
              Locations.path(folder)
                  .resolve(String.format(Locale.ROOT, "part-%07d.parquet", shard)))
          .writeAll(
              out ->
                  new SolvedEquations(run.get(), attitude)
                      .forEachIn(
                          shard, SolvedSource::solved, visit -> export.writeSource(visit, out)));
      return 1L;
    }
  }

  /** For the sources with these ids; null for all. A source that is not solved has no rows. */
  public ResidualExport(StoredRun run, @Nullable List<String> ids) {
    run.requireCatalogue();
    run.requirePlugins();
    this.run = run;
    wanted =
        ids == null
            ? null
            : ids.stream().map(Source::bareId).collect(Collectors.toCollection(LinkedHashSet::new));

    robust = run.hasRobustWeights();
    attitudeVariance = run.workspace.attitudeVariance(run.generations().weights());
    if (wanted != null) {
      Set<String> unknown = new LinkedHashSet<>(wanted);
      run.forEachSource(source -> unknown.remove(Source.bareId(source.source().id())));
      run.refuseUnknown(unknown);
    }
  }

  /**
   * Into a table; or if {@code to} is a folder, into a Parquet file for each shard, which the
   * workers write.
   */
  public void write(Path to) {
    boolean inParts = Files.isDirectory(to);
    if (!inParts) {
      TableWriter.checkPath(to);
    } else if (!Folders.list(to).isEmpty() || wanted != null) {
      throw new BadInputException(
          to + " is a folder. Name a file, or for the residuals of all sources an empty folder.");
    }
    variables.addAll(Exporter.furtherColumns(run.place()));
    variables.addAll(run.scenario().series());
    if (inParts) {
      run.place()
          .sum(
              "Writing the residuals",
              run.shards(),
              new Parts(new RunHandle(run), variables, to.toAbsolutePath().toString()));
    } else {
      open(to)
          .writeAll(
              out ->
                  new SolvedEquations(run)
                      .forEach(
                          source ->
                              source.solved()
                                  && (wanted == null
                                      || wanted.contains(Source.bareId(source.source().id()))),
                          visit -> writeSource(visit, out)));
    }
  }

  private RowWriter<Object[]> open(Path to) {
    return TableWriter.open(
        to,
        Column.withNumbers(
            Stream.concat(ObservationTable.IDENTITY.stream(), FIT.stream()).toList(), variables),
        run.commit.getOrigin().getIntegerIds());
  }

  private void writeSource(SolvedEquations.Visit visit, Consumer<Object[]> out) {
    SolvedSource source = visit.source();
    EpochAstrometry read = visit.read();
    DesignEquations equations = visit.equations();
    Observations observations = equations.observations();
    List<double[]> values = variables.stream().map(equations.circumstances()::variable).toList();
    Source.SingleFit fit = source.source().singleFit();
    double own = robust ? source.excessNoiseUas() : fit == null ? 0 : fit.excessNoiseUas();
    for (int i = 0; i < observations.count; i++) {
      double residual = equations.residual()[i];
      double error = observations.errorUas[i];
      double excess = own * own + attitudeVariance.at(observations.time[i]);
      List<Object> cells =
          ObservationTable.identity(ObservationRow.of(observations, source.source(), i));
      cells.add(
          read == null ? Double.valueOf(Double.NaN) : (Object) read.ccds().get(i).transitId());
      cells.addAll(
          List.of(
              residual / UAS_PER_MAS,
              error / UAS_PER_MAS,
              Math.sqrt(excess) / UAS_PER_MAS,
              robust ? Downweighting.factor(residual * residual / (error * error + excess)) : 1,
              source.primary()));
      for (double[] column : values) {
        cells.add(column[i]);
      }
      out.accept(cells.toArray());
    }
  }
}
