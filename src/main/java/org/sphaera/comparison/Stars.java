package org.sphaera.comparison;

import java.nio.ByteBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.file.Piles;

/**
 * A catalogue of any size, kept in its order in temporary piles, with what matching it needs to
 * know of the whole.
 */
public final class Stars implements Consumer<PriorStar> {
  /** Of a star's further columns only the colour is kept. */
  public static final Piles.Form<Entry> FORM = new Piles.Form<>(Stars::write, Stars::read);

  private static final List<String> COLOUR = List.of(NamedValues.NU_EFF);

  public final Piles<Entry> entries = new Piles<>(FORM);

  private final DoubleSummaryStatistics epochs = new DoubleSummaryStatistics();
  private double firstEpoch = Double.NaN;
  private String firstId = "";
  private String prefix = "";
  private boolean numbered = true;
  private boolean moves;
  private boolean hasErrors;
  private long flagged;

  /** A star, and its place in its catalogue. */
  public record Entry(long row, PriorStar value) {
    public String id() {
      return value.star().id();
    }
  }

  @Override
  public void accept(PriorStar entry) {
    Star star = entry.star();
    if (size() == 0) {
      firstId = star.id();
      prefix = firstId.replaceFirst("(?s)\\d.*", "");
    }
    prefix = star.id().startsWith(prefix) ? prefix : "";
    numbered &= !star.id().isEmpty() && Character.isDigit(star.id().charAt(0));
    if (Double.isFinite(star.epoch())) {
      firstEpoch = epochs.getCount() == 0 ? star.epoch() : firstEpoch;
      epochs.accept(star.epoch());
    }
    moves |= entry.moves();
    hasErrors =
        hasErrors || IntStream.range(0, Astrometry.PARAMETERS).anyMatch(j -> entry.variance(j) > 0);
    flagged += star.frameReference() ? 1 : 0;
    entries.append(new Entry(size(), entry));
  }

  public long size() {
    return entries.size();
  }

  public boolean lacksEpoch() {
    return epochs.getCount() < size();
  }

  public boolean hasErrors() {
    return hasErrors;
  }

  /** That of the first catalogue, unless only the other can be carried; NaN if neither has one. */
  public static double epoch(List<Stars> sides) {
    return DoubleStream.concat(
            sides.stream()
                .filter(side -> !side.moves && side.epochs.getCount() > 0)
                .mapToDouble(side -> side.epochs.getAverage()),
            sides.stream().mapToDouble(side -> side.firstEpoch))
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  long flagged() {
    return flagged;
  }

  String firstId() {
    return firstId;
  }

  /**
   * An id as it is matched with another catalogue's: a bare number, if only a name before it, as in
   * "HD 17", keeps it from those.
   */
  String key(Entry entry, Stars other) {
    return Source.bareId(other.numbered ? entry.id().substring(prefix.length()) : entry.id());
  }

  private static void write(Entry entry, Piles.Out out) {
    Star s = entry.value.star();
    Astrometry a = s.astrometry();
    out.text(s.id())
        .numbers(
            (double) entry.row,
            s.epoch(),
            a.ra(),
            a.dec(),
            a.parallax(),
            a.pmra(),
            a.pmdec(),
            a.radialMotion(),
            s.magnitude(),
            s.frameReference() ? 1 : 0,
            s.radialVelocityKmS(),
            s.columns().get(NamedValues.NU_EFF))
        .numbers(entry.value.covariance());
  }

  private static Entry read(ByteBuffer in) {
    String id = Piles.text(in);
    double[] v = Piles.numbers(in);
    Astrometry astrometry = new Astrometry(v[2], v[3], v[4], v[5], v[6], v[7]);
    return new Entry(
        (long) v[0],
        new PriorStar(
            new Star(
                id,
                v[1],
                astrometry,
                v[8],
                v[9] > 0,
                v[10],
                new NamedValues(COLOUR, new double[] {v[11]})),
            Piles.numbers(in)));
  }
}
