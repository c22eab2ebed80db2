package org.sphaera.report.study;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.data.Range;
import org.sphaera.driver.Study;
import org.sphaera.driver.Study.Variation;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.report.draw.Axis;

/**
 * What a study's figures run over: a varied key, or the draws if no key has several values.
 *
 * @param variation the key's place among the study's variations; -1 for the draws
 * @param names of the values
 * @param positions of the values on the axis
 * @param ordered whether the values are amounts, so that a line may join their points
 */
public record StudyAxis(
    String label, int variation, List<String> names, double[] positions, boolean ordered) {
  private static final double LOG_SPAN = 30;

  /** About so many letters fit under a chart. */
  private static final int LETTERS = 56;

  public static List<StudyAxis> all(Study study) {
    List<StudyAxis> axes =
        IntStream.range(0, study.variations().size())
            .filter(i -> study.variations().get(i).values().size() > 1)
            .mapToObj(i -> of(study.variations().get(i), i))
            .toList();
    double[] draws = IntStream.rangeClosed(1, study.draws()).asDoubleStream().toArray();
    return axes.isEmpty() ? List.of(new StudyAxis("draw", -1, List.of(), draws, false)) : axes;
  }

  private static StudyAxis of(Variation variation, int at) {
    List<?> values = variation.values();
    Object example = variation.key().fallback();
    // The longs are seeds, which only name a sky or a draw.
    boolean amounts = example instanceof Number && !(example instanceof Long);
    return new StudyAxis(
        variation.key().name(),
        at,
        IntStream.range(0, values.size()).mapToObj(variation::label).toList(),
        IntStream.range(0, values.size())
            .mapToDouble(i -> amounts ? ((Number) values.get(i)).doubleValue() : i)
            .toArray(),
        amounts);
  }

  public int place(Row row) {
    return variation < 0 ? row.draw() - 1 : row.places().get(variation);
  }

  public double position(int place) {
    return positions[place];
  }

  ValueAxis across() {
    DoubleSummaryStatistics span = Arrays.stream(positions).summaryStatistics();
    double min = span.getMin();
    double max = span.getMax();
    if (variation < 0) {
      return Axis.count(label).over(new Range(0.5, max + 0.5));
    } else if (!ordered) {
      SymbolAxis axis = new SymbolAxis(label, shortNames());
      axis.setGridBandsVisible(false);
      return Axis.tight(label).styled(axis, new Range(-0.5, max + 0.5));
    } else if (min > 0 && max > LOG_SPAN * min) {
      return Axis.log(label).over(Axis.log(label).range(span));
    }
    boolean whole = Arrays.stream(positions).allMatch(position -> position % 1 == 0);
    double margin = (max - min) / 20;
    return (whole ? Axis.count(label) : Axis.tight(label))
        .over(new Range(min - margin, max + margin));
  }

  /** Long names lose their beginning, since files tend to differ at their end. */
  private String[] shortNames() {
    int room = Math.max(12, LETTERS / names.size());
    return names.stream()
        .map(name -> name.length() <= room ? name : "…" + name.substring(name.length() - room + 1))
        .toArray(String[]::new);
  }
}
