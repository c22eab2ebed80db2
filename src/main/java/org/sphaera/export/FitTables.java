package org.sphaera.export;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Units;
import org.sphaera.driver.SolvedSource;
import org.sphaera.file.Piles;
import org.sphaera.table.write.Column;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.Motion;
import org.sphaera.weights.OddMotions;
import org.sphaera.weights.SourceModel;

/** The two tables of single fits: a row for each source, and a row for each measurement. */
public record FitTables(SourceModel model) {
  public static final List<Column> RESIDUALS =
      List.of(
          new Column("source_id", Column.Type.ID, "", "meta.id;meta.main", "Source identifier"),
          new Column("transit_id", Column.Type.LONG, "", "meta.id", "As given"),
          new Column(
              "ccd",
              Column.Type.INT,
              "",
              "meta.id",
              "0 for the sky mapper, and 1 to 9 for AF1 to AF9"),
          Column.number("jd_tcb", "d", "time.epoch", "Julian date at the barycentre, TCB"),
          Column.number("years", "yr", "time.duration", "From the reference epoch"),
          Column.number("centroid_pos_al", "mas", "pos", "AL position, as given"),
          Column.number("centroid_pos_error_al", "mas", "stat.error", "Its error, as given"),
          Column.number("scan_pos_angle", "deg", "pos.posAng", "Position angle of the scan"),
          Column.number("parallax_factor_al", "", "arith.factor", "AL shift per unit of parallax"),
          Column.number("residual", "mas", "stat.fit.residual", "Observed minus fitted"),
          Column.number("weight", "", "stat.weight", "Down-weighting factor, from 0 to 1"));

  /**
   * Below this {@link #turn} a proper motion stays on the file's axes, as the offsets and the
   * accelerations do, and as other programs give it.
   */
  private static final double NEGLIGIBLE_TURN = 1e-7;

  private static final List<String> TERMS =
      List.of("accel_ra", "accel_dec", "deriv_accel_ra", "deriv_accel_dec");

  /**
   * A source's row, as it waits for the verdict. That rests on what is usual, and so on all the
   * others.
   */
  public record Waiting(String id, double[] cells, OddMotions.@Nullable Suspect suspect) {
    public static final Piles.Form<Waiting> FORM =
        new Piles.Form<>(
            (row, out) -> {
              OddMotions.Suspect s = row.suspect;
              out.text(row.id)
                  .numbers(row.cells)
                  .numbers(
                      s == null
                          ? new double[0]
                          : new double[] {
                            s.magnitude(), s.unitWeightError(), s.poor() ? 1 : 0, s.curved() ? 1 : 0
                          });
            },
            in -> {
              String id = Piles.text(in);
              double[] cells = Piles.numbers(in);
              double[] s = Piles.numbers(in);
              return new Waiting(
                  id,
                  cells,
                  s.length == 0
                      ? null
                      : new OddMotions.Suspect(id, s[0], s[1], s[2] > 0, s[3] > 0, 0));
            });
  }

  public Waiting waiting(SingleFit.Result result, OddMotions.@Nullable Suspect suspect) {
    return new Waiting(
        result.data().id(),
        cells(result).stream()
            .skip(1)
            .mapToDouble(
                cell ->
                    cell instanceof Number number
                        ? number.doubleValue()
                        : cell.equals(true) ? 1 : 0)
            .toArray(),
        suspect);
  }

  /** Writes the rows, each with its verdict. */
  public void write(
      Piles<Waiting> rows, Predicate<OddMotions.Suspect> odd, Consumer<Object[]> out) {
    List<Column> columns = columns();
    rows.forEach(
        row -> {
          Object[] cells = new Object[columns.size()];
          cells[0] = row.id;
          for (int i = 1; i <= row.cells.length; i++) {
            cells[i] =
                columns.get(i).type() == Column.Type.BOOLEAN
                    ? (Object) (row.cells[i - 1] > 0)
                    : (Object) row.cells[i - 1];
          }
          cells[cells.length - 1] =
              row.suspect == null ? (Object) Double.NaN : (Object) !odd.test(row.suspect);
          out.accept(cells);
        });
  }

  /** A catalogue's, and then those that only a single fit has. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>(CatalogueTable.SOLUTION);
    columns.add(
        Column.number("ra_offset", "mas", "pos.angDistance", "East of the reference position"));
    columns.add(Column.number("dec_offset", "mas", "pos.angDistance", "North of it"));
    columns.add(Column.number("phot_g_mean_mag", "mag", "phot.mag;em.opt", "Magnitude, as given"));
    columns.add(
        Column.number(
            "uwe", "", "stat.fit.goodness", "Unit weight error of the five-parameter fit"));
    for (int k = 0; k < terms(); k++) {
      String unit = k < 2 ? "mas.yr**-2" : "mas.yr**-3";
      columns.add(
          Column.number(
              TERMS.get(k), unit, "phys.acceleration", "Taylor term at the reference epoch"));
      columns.add(Column.number(TERMS.get(k) + "_error", unit, "stat.error", "Its formal error"));
    }
    columns.add(
        Column.number(
            "transit_noise",
            "mas",
            "stat.error",
            "RMS of the AL noise that a transit's CCDs share"));
    columns.add(
        Column.number(
            "nu_eff",
            "um**-1",
            "em.wavenumber",
            "Effective wavenumber, as given plus the sixth parameter"));
    if (model.motion() == Motion.AUTO) {
      columns.add(
          Column.number(
              "period", "d", "time.period", "Of a periodic motion, which the fit has taken out"));
      columns.add(
          Column.number(
              "period_false_alarm",
              "",
              "stat.probability",
              "That a single star shows so strong a period"));
    }
    columns.add(
        new Column(
            "single_star_flag",
            Column.Type.BOOLEAN,
            "",
            "meta.code",
            "Whether the source moves like a single star"));
    return columns;
  }

  /**
   * Where the file has no reference position, {@code ra} and {@code dec} are empty. The flag is
   * left out.
   */
  private List<Object> cells(SingleFit.Result result) {
    SolvedSource solved = result.solution();
    boolean placed = !Double.isNaN(result.data().ra() + result.data().dec());
    List<Object> cells =
        CatalogueTable.solution(placed ? solved : onEquator(solved), model.epoch());
    if (!placed) {
      cells.set(CatalogueTable.RA_COLUMN, Double.NaN);
      cells.set(CatalogueTable.RA_COLUMN + 1, Double.NaN);
    }
    if (placed && solved.solved() && turn(solved) < NEGLIGIBLE_TURN) {
      cells.set(CatalogueTable.RA_COLUMN + 3, solved.correction()[3] / Units.UAS_PER_MAS);
      cells.set(CatalogueTable.RA_COLUMN + 4, solved.correction()[4] / Units.UAS_PER_MAS);
    }
    cells.add(solved.solved() ? solved.correction()[0] / Units.UAS_PER_MAS : Double.NaN);
    cells.add(solved.solved() ? solved.correction()[1] / Units.UAS_PER_MAS : Double.NaN);
    cells.add(result.data().magnitude());
    cells.add(result.unitWeightError());
    for (int k = 0; k < terms(); k++) {
      cells.add(result.terms(false)[k]);
      cells.add(result.terms(true)[k]);
    }
    EpochFit fit = result.fit();
    cells.add(fit == null ? Double.NaN : fit.transitNoiseUas() / Units.UAS_PER_MAS);
    cells.add(
        result.data().ccds().stream()
                .mapToDouble(ccd -> ccd.columns().get(NamedValues.NU_EFF))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN)
            + (fit == null ? 0 : fit.colourShift()));
    if (model.motion() == Motion.AUTO) {
      cells.add(result.periodDays());
      cells.add(result.periodFalseAlarm());
    }
    return cells;
  }

  /** The rows for {@link #RESIDUALS}; none for a source without a solution. */
  public void residuals(SingleFit.Result result, Consumer<Object[]> out) {
    EpochFit fit = result.fit();
    long origin = Tcb.ofJulianYear(model.epoch());
    for (int i = 0; fit != null && i < fit.residualUas().length; i++) {
      EpochAstrometry.Ccd ccd = result.data().ccds().get(i);
      out.accept(
          new Object[] {
            result.data().id(),
            known(ccd.transitId()),
            known(ccd.strip()),
            Tcb.julianDate(ccd.barycentricTime()),
            (double) (ccd.barycentricTime() - origin) / Tcb.YEAR,
            ccd.positionMas(),
            ccd.errorMas(),
            ccd.scanAngle() / Units.DEG,
            ccd.parallaxFactor(),
            fit.residualUas()[i] / Units.UAS_PER_MAS,
            fit.factor()[i]
          });
    }
  }

  /** The angle between east at the file's position and at the solved one, rad. */
  private static double turn(SolvedSource solved) {
    return solved.astrometry().triad().p().minus(solved.source().reference().triad().p()).norm();
  }

  private int terms() {
    return model.motion() == Motion.LINEAR ? 0 : TERMS.size();
  }

  private static @Nullable Long known(long number) {
    return number == EpochAstrometry.UNKNOWN ? null : number;
  }

  /** There an offset leaves the directions east and north as they are. */
  private static SolvedSource onEquator(SolvedSource s) {
    Source source = Source.startingAt(s.source().id(), new Astrometry(0, 0, 0, 0, 0, 0));
    return new SolvedSource(
        source,
        s.solved(),
        false,
        false,
        s.correction(),
        s.covariance(),
        s.excessNoiseUas(),
        s.significance(),
        s.quality(),
        s.parallaxHistory());
  }
}
