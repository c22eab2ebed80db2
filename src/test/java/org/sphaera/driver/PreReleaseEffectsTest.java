package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.SharedData;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.table.ReadOptions;

/** Effects on real measurements, against one dense fit to the file's own numbers. */
class PreReleaseEffectsTest {
  private static final int SOURCES = 12;
  private static final int EFFECTS = PARAMETERS * SOURCES;

  @Test
  void parametersAndResidualsAreThoseOfAWeightedFit(@TempDir Path folder) throws IOException {
    Path file = SharedData.file("gaia-epoch/GAIA_DR4_PRERELEASE_EPOCH_ASTROMETRY_RAW.xml");
    TinyRuns.quick()
        .importEpochAstrometry(
            List.of(file),
            ScenarioFiles.parse(
                """
        attitude.prior_mas = 0
        solver.scheme = "cg"
        effects.pixel.terms = ["sub_pixel_coord - 0.5"]
        effects.window = {terms = ["1"], per = ["g_class"]}
        """,
                "the test"),
            folder.resolve("run"));
    Run run = TinyRuns.quick().solve(folder.resolve("run"), s -> s);
    List<Run.Fitted> fitted = run.fitted();
    List<String> classes =
        fitted.stream().skip(1).map(f -> f.place().cell().get("g_class")).toList();

    List<EpochAstrometry> sources = new ArrayList<>();
    EpochReader.readArchive(file, ReadOptions.DEFAULT, List.of(), sources::add);
    int count = sources.stream().mapToInt(source -> source.ccds().size()).sum();
    DMatrixRMaj design = new DMatrixRMaj(count, EFFECTS + fitted.size());
    DMatrixRMaj data = new DMatrixRMaj(count, 1);
    Map<String, Integer> rows = new HashMap<>();
    double[] errors = new double[count];
    for (int n = 0; n < SOURCES; n++) {
      EpochAstrometry source = sources.get(n);
      // An import takes the archive's colour term out first.
      double colour = wavenumber(source);
      for (EpochAstrometry.Ccd ccd : source.ccds()) {
        int row = rows.size();
        rows.put(source.id() + "," + ccd.time(), row);
        errors[row] = Math.hypot(ccd.errorMas(), source.excessNoiseMas());
        double[] partials = partials(ccd);
        for (int j = 0; j < PARAMETERS; j++) {
          design.set(row, PARAMETERS * n + j, partials[j] / errors[row]);
        }
        design.set(row, EFFECTS, (ccd.columns().get("sub_pixel_coord") - 0.5) / errors[row]);
        design.set(
            row,
            EFFECTS + 1 + classes.indexOf(Integer.toString((int) ccd.columns().get("g_class"))),
            1 / errors[row]);
        data.set(row, (ccd.positionMas() + colour * ccd.colourFactor()) / errors[row]);
      }
    }
    DMatrixRMaj x = new DMatrixRMaj(design.numCols, 1);
    CommonOps_DDRM.solve(design, data, x);
    for (int i = 0; i < fitted.size(); i++) {
      assertThat(fitted.get(i).value())
          .isCloseTo(x.get(EFFECTS + i), within(0.1 * fitted.get(i).error()));
    }

    CommonOps_DDRM.multAdd(-1, design, x, data);
    run.export(Export.RESIDUALS, folder.resolve("residuals.csv"));
    List<String> lines = Files.readAllLines(folder.resolve("residuals.csv"));
    int column = List.of(lines.get(0).split(",")).indexOf("residual");
    assertThat(lines).hasSize(count + 1);
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",");
      int row = rows.get(cells[0] + "," + cells[1]);
      assertThat(Double.parseDouble(cells[column]) / errors[row])
          .isCloseTo(data.get(row), within(0.02));
    }
  }

  /** The sixth parameter of the archive's recipe, with its prior as a last row. */
  private static double wavenumber(EpochAstrometry source) {
    int count = source.ccds().size();
    DMatrixRMaj design = new DMatrixRMaj(count + 1, PARAMETERS + 1);
    DMatrixRMaj data = new DMatrixRMaj(count + 1, 1);
    for (int row = 0; row < count; row++) {
      EpochAstrometry.Ccd ccd = source.ccds().get(row);
      double error = Math.hypot(ccd.errorMas(), source.excessNoiseMas());
      for (int j = 0; j <= PARAMETERS; j++) {
        design.set(row, j, (j < PARAMETERS ? partials(ccd)[j] : -ccd.colourFactor()) / error);
      }
      data.set(row, ccd.positionMas() / error);
    }
    design.set(count, PARAMETERS, 1 / 0.085);
    DMatrixRMaj x = new DMatrixRMaj(PARAMETERS + 1, 1);
    CommonOps_DDRM.solve(design, data, x);
    return x.get(PARAMETERS);
  }

  private static double[] partials(EpochAstrometry.Ccd ccd) {
    double t = Tcb.julianYear(ccd.barycentricTime()) - 2017.5;
    double sin = Math.sin(ccd.scanAngle());
    double cos = Math.cos(ccd.scanAngle());
    return new double[] {sin, cos, ccd.parallaxFactor(), t * sin, t * cos};
  }
}
