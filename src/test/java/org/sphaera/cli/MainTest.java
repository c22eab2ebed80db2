package org.sphaera.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sphaera.astrometry.Units.DEG;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.file.Folders;

class MainTest {
  private static final String TINY =
      "--scale 0.0002 --set mission.duration_years=2 --set mission.knot_interval_s=100";

  @TempDir Path folder;
  private StringWriter out;
  private StringWriter err;

  /** Runs a command line in which @ stands for the test's folder. */
  private int sphaera(String line) {
    out = new StringWriter();
    err = new StringWriter();
    String[] arguments =
        Stream.of(line.split(" "))
            .map(word -> word.replace("@", folder.toString()))
            .toArray(String[]::new);
    return Main.execute(new PrintWriter(out), new PrintWriter(err), arguments);
  }

  @Test
  void aRunWritesWhatTheContractPromises() throws IOException {
    assertThat(sphaera("run case-a1 " + TINY + " --max-iterations 4 --out @/run"))
        .as(err.toString())
        .isEqualTo(3);
    assertThat(folder.resolve("run/catalogue.csv")).exists();
    assertThat(sphaera("solve @/run --max-iterations 100")).as(err.toString()).isZero();
    assertThat(out.toString()).contains("converged, because the estimated truncation error");

    JsonNode summary = new ObjectMapper().readTree(folder.resolve("run/summary.json").toFile());
    assertThat(summary.fieldNames())
        .toIterable()
        .contains(
            "status",
            "reason",
            "sources",
            "observations_al",
            "observations_ac",
            "unknowns",
            "passes",
            "exact_passes",
            "weight_updates",
            "chi2",
            "dof",
            "truncation_estimate_uas",
            "seconds",
            "rms_error_uas")
        .doesNotContain("globals", "outliers");
    assertThat(Files.readAllLines(folder.resolve("run/iterations.csv")))
        .hasSize(summary.get("passes").asInt() + 1);
    assertThat(Files.readAllLines(folder.resolve("run/catalogue.csv")))
        .hasSize(201)
        .first()
        .asString()
        .startsWith("source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,ra_error,")
        .contains("pmra_pmdec_corr,astrometric_n_obs_al", "visibility_periods_used");
    assertThat(folder.resolve("run/truth.csv"))
        .content()
        .startsWith(
            "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,disturbed,phot_g_mean_mag,radial_velocity,frame_reference,nu_eff\n");
    assertThat(folder.resolve("run/report.html")).exists();

    assertThat(sphaera("status @/run")).isZero();
    assertThat(out.toString()).startsWith("case-a1: converged");
    assertThat(sphaera("run case-a1 " + TINY + " --seed 2 --out @/run")).isEqualTo(2);
    assertThat(err.toString()).contains("holds another run (it differs in seed)");
    assertThat(sphaera("solve @/run --set fit.gamma=true")).isEqualTo(2);
    assertThat(err.toString()).contains("fit.gamma cannot change within a run", "reprocess");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "run demo --set solver.schem=cg --out @/run; did you mean 'solver.scheme'",
        "run demo --scale -1 --out @/run; scale cannot be -1",
        "run demo --set faults.outlier_min_sigma=500 --out @/run; must not exceed",
        "run demo --catalogue @/none.csv --out @/run; none.csv does not exist",
        "run @/none.toml --out @/run; or one of demo",
        "run demo --runner spark --out @/run; no runner 'spark'",
        "run demo --set fit.basic_angle_cos=[1] --out @/run; parallax zero point",
        "run demo --out @; holds other files",
        "run demo; Missing required option",
        "solve @/run; is not a run directory",
        "export @ --what stars --to @/x.csv; give catalogue",
        "transits --ra 10; both --ra and --dec",
        "transits --ra 10 --dec 95; not on the sky",
        "fit @/notes.txt; notes.txt"
      })
  void badInputIsRefusedBeforeAnyWork(String line, String message) throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    assertThat(sphaera(line)).isEqualTo(2);
    assertThat(err.toString()).contains(message).doesNotContain("\tat ");
    assertThat(out.toString()).isEmpty();
    assertThat(Folders.list(folder)).containsExactly(folder.resolve("notes.txt"));
  }

  @Test
  void aCatalogueSetsTheScaleAndKeepsItsNames() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Files.writeString(
        folder.resolve("stars.csv"),
        IntStream.range(0, 250)
            .mapToObj(
                i ->
                    "star %d;%s;%s\n"
                        .formatted(
                            i,
                            random.nextDouble(360),
                            i == 0 ? 90 : Math.asin(random.nextDouble(-1, 1)) / DEG))
            .collect(Collectors.joining("", "Name;RA;DEC\n", "")));
    assertThat(sphaera("run case-a1 --catalogue @/stars.csv --out @/run"))
        .as(err.toString())
        .isZero();
    assertThat(folder.resolve("run/scenario.toml")).content().contains("scale = 2.5E-4");
    assertThat(folder.resolve("run/catalogue.csv")).content().contains("\nstar 0,2017.5,");
  }

  @Test
  void transitsInAGapAreLeftOut() throws IOException {
    assertThat(sphaera("transits --ra 42 --dec -31 --from 2015-01-01 --to 2016-01-01")).isZero();
    List<String> all = out.toString().lines().toList();
    assertThat(all.get(0))
        .isEqualTo(
            "source_id,time_utc,jd_tcb_barycentre,fov,ccd_row,scan_angle,parallax_factor_al,parallax_factor_ac");
    Files.writeString(folder.resolve("gaps.csv"), "start_year,end_year\n2015.0,2015.5\n");
    assertThat(
            sphaera(
                "transits --ra 42 --dec -31 --from 2015-01-01 --to 2016-01-01 --gaps @/gaps.csv"))
        .isZero();
    assertThat(out.toString().lines().skip(1))
        .isNotEmpty()
        .hasSizeLessThan(all.size() - 1)
        .containsExactlyElementsOf(
            all.stream()
                .skip(1)
                .filter(row -> row.split(",")[1].compareTo("2015-07-02T21") > 0)
                .toList());
  }

  @Test
  @Tag("slow")
  void theBenchmarkCountsThePassesThatARunMakes() {
    assertThat(sphaera("run demo --scale 0.0002 --out @/run")).as(err.toString()).isZero();
    Summary run = Run.open(folder.resolve("run")).summary();

    assertThat(sphaera("bench --scenario demo --scale 0.0002 --dir @")).as(err.toString()).isZero();

    Map<String, Integer> counts =
        Pattern.compile("(?m)^  (\\D+?) +(\\d+) +[\\d.]+ +[\\d.]+$")
            .matcher(out.toString())
            .results()
            .collect(Collectors.toMap(row -> row.group(1), row -> Integer.parseInt(row.group(2))));
    assertThat(counts)
        .containsEntry("Weight update", run.weightUpdates())
        .containsEntry("Cheap pass", run.passes() - run.exactPasses());
    assertThat(counts.get("Exact pass with new weights") + counts.get("Other exact pass"))
        .isEqualTo(run.exactPasses());
  }

  @Test
  void aFailedSolveStillGetsItsReport() {
    sphaera("simulate case-a1 --out @/one " + TINY);
    sphaera("simulate case-a1 --seed 2 --out @/other " + TINY);
    sphaera("export @/one --what observations --to @/observations.avro");
    sphaera("export @/one --what attitude --to @/attitude.avro");
    sphaera("export @/other --what start-catalogue --to @/wrong.csv");
    String tables =
        "--observations @/observations.avro --attitude @/attitude.avro --catalogue @/wrong.csv";
    assertThat(sphaera("import " + tables + " --set mission.knot_interval_s=100 --out @/run"))
        .as(err.toString())
        .isZero();
    assertThat(sphaera("solve @/run --scheme cg")).as(out.toString()).isEqualTo(1);
    assertThat(folder.resolve("run/report.html")).content().containsIgnoringCase("failed");
  }
}
