package org.sphaera.study;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.driver.Study.Variation;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Global;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;

/** Writes study.csv; docs/parameter-studies.md explains its columns. */
final class StudyTable {
  private final RowLayout<Row> table = new RowLayout<>();

  private StudyTable(StudyResult result) {
    table.add("run", Column.Type.STRING, Row::name);
    List<Variation> variations = result.study().variations();
    IntStream.range(0, variations.size()).forEach(i -> addVaried(variations.get(i), i));
    table.add("draw", Column.Type.INT, Row::draw);
    table.add("noise_seed", Column.Type.LONG, Row::noiseSeed);
    table.add("status", Column.Type.STRING, row -> row.conclusion().status());
    addFigure("sources", Column.Type.LONG, Figures::sources);
    addFigure("unsolved_sources", Column.Type.LONG, Figures::unsolvedSources);
    addFigure("passes", Column.Type.INT, Figures::passes);
    addFigure("seconds", Column.Type.DOUBLE, Figures::seconds);
    addFigure("chi2_per_dof", Column.Type.DOUBLE, Figures::chi2PerDof);
    addByParameter("rms_error_%s_uas", Figures::rmsErrorUas);
    addByParameter("rms_formal_error_%s_uas", Figures::rmsFormalErrorUas);
    addByParameter("rms_normalised_error_%s", Figures::rmsNormalisedError);
    addFigure("parallax_zero_point_uas", Column.Type.DOUBLE, Figures::zeroPointUas);
    result.rows().stream()
        .flatMap(row -> Stream.ofNullable(row.conclusion().figures()))
        .flatMap(figures -> figures.globals().stream())
        .map(Global::name)
        .distinct()
        .forEachOrdered(this::addGlobal);
    result.rows().stream()
        .flatMap(row -> Stream.ofNullable(row.conclusion().figures()))
        .flatMap(figures -> figures.byMagnitude().stream())
        .sorted(Comparator.comparingDouble(Accuracy::from))
        .map(StudyTable::suffix)
        .distinct()
        .forEachOrdered(this::addBand);
    table.add("message", Column.Type.STRING, row -> row.conclusion().message());
  }

  static void write(StudyResult result) {
    Path file = result.directory().resolve("study.csv");
    OwnFiles.requireReplaceable(file);
    new StudyTable(result).table.write(file, result.rows());
  }

  /** Numbers stay numbers, or a minus sign would be guarded against as the start of a formula. */
  private void addVaried(Variation variation, int at) {
    Object example = variation.key().fallback();
    if (example instanceof Number) {
      table.add(
          variation.key().name(),
          example instanceof Double ? Column.Type.DOUBLE : Column.Type.LONG,
          row -> variation.values().get(row.places().get(at)));
    } else {
      table.add(
          variation.key().name(),
          Column.Type.STRING,
          row -> {
            Object value = variation.values().get(row.places().get(at));
            return value instanceof String ? value : VariationText.label(value);
          });
    }
  }

  private void addByParameter(String pattern, Function<Figures, Map<String, Double>> values) {
    for (String name : Astrometry.NAMES) {
      addFigure(
          pattern.formatted(name), Column.Type.DOUBLE, figures -> values.apply(figures).get(name));
    }
  }

  /** Such as parallax_g_below_13 and pmra_g_13_to_15. */
  private static String suffix(Accuracy band) {
    return band.parameter()
        + "_"
        + AccuracyBins.name(band)
            .replace("<", "below")
            .replace(">", "above")
            .replace("= ", "")
            .replace(' ', '_')
            .toLowerCase(Locale.ROOT);
  }

  private void addBand(String suffix) {
    Function<Figures, Optional<Accuracy>> band =
        figures ->
            figures.byMagnitude().stream().filter(some -> suffix(some).equals(suffix)).findFirst();
    addFigure(
        "rms_error_" + suffix + "_uas",
        Column.Type.DOUBLE,
        f -> band.apply(f).map(a -> a.rms() * Units.UAS_PER_MAS).orElse(null));
    addFigure(
        "rms_formal_error_" + suffix + "_uas",
        Column.Type.DOUBLE,
        f -> band.apply(f).map(a -> a.formalError() * Units.UAS_PER_MAS).orElse(null));
  }

  private void addGlobal(String name) {
    Function<Figures, Optional<Global>> global =
        figures -> figures.globals().stream().filter(g -> g.name().equals(name)).findFirst();
    addFigure(name, Column.Type.DOUBLE, f -> global.apply(f).map(Global::value).orElse(null));
    addFigure(
        name + "_error", Column.Type.DOUBLE, f -> global.apply(f).map(Global::error).orElse(null));
    addFigure(
        name + "_true", Column.Type.DOUBLE, f -> global.apply(f).map(Global::truth).orElse(null));
  }

  private void addFigure(String name, Column.Type type, Function<Figures, @Nullable Object> cell) {
    table.add(
        name, type, row -> Optional.ofNullable(row.conclusion().figures()).map(cell).orElse(null));
  }
}
