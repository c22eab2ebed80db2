package org.sphaera.store.codec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.file.Piles;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredAstrometry;
import org.sphaera.store.avro.StoredAttitudeNormals;
import org.sphaera.store.avro.StoredCellColumns;
import org.sphaera.store.avro.StoredCoverage;
import org.sphaera.store.avro.StoredEphemeris;
import org.sphaera.store.avro.StoredGap;
import org.sphaera.store.avro.StoredPrior;
import org.sphaera.store.avro.StoredSource;
import org.sphaera.store.avro.StoredSourceFactors;
import org.sphaera.store.avro.StoredTransits;
import org.sphaera.store.avro.StoredValues;
import org.sphaera.store.avro.StoredVectors;
import org.sphaera.store.avro.StoredWeights;

/** Between the values that the solver works with and the records of {@code schemas/}. */
public final class Codecs {
  static final Codec<byte[]> BYTES =
      Codec.of(
          StoredValues.getClassSchema(),
          bytes -> new StoredValues(ByteBuffer.wrap(bytes)),
          r -> {
            byte[] bytes = new byte[r.getValues().remaining()];
            r.getValues().get(bytes);
            return bytes;
          });

  static final Codec<double[]> VALUES =
      Codec.of(
          StoredValues.getClassSchema(),
          v -> new StoredValues(Packed.of(v)),
          r -> Packed.doubles(r.getValues()));

  static final Codec<List<double[]>> ROWS =
      Codec.ofList(
          StoredValues.getClassSchema(),
          v -> new StoredValues(Packed.of(v)),
          r -> Packed.doubles(r.getValues()));

  static final Codec<CellColumns> CELL_COLUMNS =
      Codec.of(
          StoredCellColumns.getClassSchema(),
          v ->
              new StoredCellColumns(
                  Packed.of(v.knots()), Packed.of(v.cells()), Packed.of(v.values())),
          r ->
              new CellColumns(
                  Packed.ints(r.getKnots()),
                  Packed.ints(r.getCells()),
                  Packed.floats(r.getValues())));

  static {
    SealedFiles.trustOurRecords();
  }

  static final Piles.Form<Source> PILED_SOURCE =
      new Piles.Form<>(
          (source, out) -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
            try {
              StoredSource.getEncoder().encode(encode(source), bytes);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            out.bytes(bytes.toByteArray());
          },
          in -> {
            try {
              return decode(StoredSource.getDecoder().decode(Piles.bytes(in)));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });

  static final Codec<List<Source>> SOURCES =
      Codec.ofList(StoredSource.getClassSchema(), Codecs::encode, Codecs::decode);

  static final Codec<List<Interval>> GAPS =
      Codec.ofList(
          StoredGap.getClassSchema(),
          v -> new StoredGap(v.start(), v.end()),
          r -> new Interval(r.getStart(), r.getEnd()));

  static final Codec<List<Optional<SourcePrior>>> PRIORS =
      Codec.ofList(
          StoredPrior.getClassSchema(),
          v ->
              new StoredPrior(
                  Packed.of(v.map(SourcePrior::normals).orElse(new double[0])),
                  Packed.of(v.map(SourcePrior::target).orElse(new double[0]))),
          r ->
              r.getTarget().hasRemaining()
                  ? Optional.of(
                      new SourcePrior(
                          Packed.doubles(r.getNormals()), Packed.doubles(r.getTarget())))
                  : Optional.empty());

  static final Codec<Coverage> COVERAGE =
      Codec.of(
          StoredCoverage.getClassSchema(),
          v ->
              new StoredCoverage(
                  Packed.of(v.knots().runs()),
                  v.alongScan(),
                  v.acrossScan(),
                  v.duplicates(),
                  Packed.of(v.weights())),
          r ->
              new Coverage(
                  new KnotSet(Packed.ints(r.getKnotRuns())),
                  r.getAlongScan(),
                  r.getAcrossScan(),
                  r.getDuplicates(),
                  Packed.doubles(r.getWeights())));

  static final Codec<ReferenceAttitude> REFERENCE_ATTITUDE =
      Codec.of(
          StoredEphemeris.getClassSchema(),
          v -> new StoredEphemeris(v.origin(), v.step(), Packed.of(v.coefficients())),
          r ->
              new ReferenceAttitude(
                  r.getOrigin(), r.getStep(), Packed.doubles(r.getCoefficients())));

  static final Codec<CgVectors> VECTORS =
      Codec.of(
          StoredVectors.getClassSchema(),
          v ->
              new StoredVectors(
                  Packed.of(v.x()), unlessZero(v.p()), unlessZero(v.w()), unlessZero(v.next())),
          r -> {
            double[] x = Packed.doubles(r.getX());
            double[] zero = new double[x.length];
            return new CgVectors(
                x, orZero(r.getP(), zero), orZero(r.getW(), zero), orZero(r.getNext(), zero));
          });

  static final Codec<SourceFactors> SOURCE_FACTORS =
      Codec.of(
          StoredSourceFactors.getClassSchema(),
          v ->
              new StoredSourceFactors(
                  Packed.of(v.covariance()), Packed.of(v.solved()), Packed.of(v.primary())),
          r ->
              new SourceFactors(
                  Packed.doubles(r.getCovariance()),
                  Packed.bits(r.getSolved()),
                  Packed.bits(r.getPrimary())));

  static final Codec<AttitudeNormals> ATTITUDE_NORMALS =
      Codec.of(
          StoredAttitudeNormals.getClassSchema(),
          v -> new StoredAttitudeNormals(Packed.of(v.blocks()), Packed.of(v.active())),
          r -> new AttitudeNormals(Packed.doubles(r.getBlocks()), Packed.bits(r.getActive())));

  static final Codec<TransitOperator> TRANSITS =
      Codec.of(
          StoredTransits.getClassSchema(),
          v ->
              new StoredTransits(Packed.of(v.firstRow()), Packed.of(v.knot()), Packed.of(v.rows())),
          r ->
              new TransitOperator(
                  Packed.ints(r.getFirstRow()),
                  Packed.ints(r.getKnot()),
                  Packed.floats(r.getRows())));

  static final Codec<ShardWeights> WEIGHTS =
      Codec.of(
          StoredWeights.getClassSchema(),
          v ->
              new StoredWeights(
                  Packed.of(v.weight()),
                  Packed.of(v.outliers()),
                  Packed.of(v.primary()),
                  Packed.of(v.excessNoiseUas()),
                  Packed.of(v.significance()),
                  Packed.of(v.demotions())),
          r ->
              new ShardWeights(
                  Packed.floats(r.getWeight()),
                  Packed.bits(r.getOutliers()),
                  Packed.bits(r.getPrimary()),
                  Packed.doubles(r.getExcessNoise()),
                  Packed.doubles(r.getSignificance()),
                  Packed.ints(r.getDemotions())));

  public static final Codec<Commit> COMMIT =
      Codec.<Commit, Commit>of(Commit.getClassSchema(), v -> v, r -> r);

  private Codecs() {}

  static StoredSource encode(Source v) {
    Source.SingleFit fit = v.singleFit();
    Map<String, Double> columns = new TreeMap<>();
    v.columns().names().forEach(name -> columns.put(name, v.columns().get(name)));
    return new StoredSource(
        v.id(),
        encode(v.reference()),
        v.magnitude(),
        encode(v.truth()),
        encode(v.frameTarget()),
        v.disturbed(),
        v.inherited(),
        Double.isNaN(v.radialVelocityKmS()) ? null : v.radialVelocityKmS(),
        fit == null ? null : encode(fit.astrometry()),
        fit == null ? 0 : fit.excessNoiseUas(),
        columns);
  }

  private static @Nullable StoredAstrometry encode(@Nullable Astrometry v) {
    return v == null
        ? null
        : new StoredAstrometry(
            v.ra(), v.dec(), v.parallax(), v.pmra(), v.pmdec(), v.radialMotion());
  }

  static Source decode(StoredSource r) {
    Astrometry fit = decode(r.getSingleFit());
    Map<String, Double> columns = new TreeMap<>(r.getColumns());
    return new Source(
        r.getId(),
        Objects.requireNonNull(decode(r.getReference())),
        r.getMagnitude(),
        decode(r.getTruth()),
        decode(r.getFrameTarget()),
        r.getDisturbed(),
        r.getInherited(),
        Objects.requireNonNullElse(r.getRadialVelocity(), Double.NaN),
        fit == null ? null : new Source.SingleFit(fit, r.getArchiveExcessNoise()),
        new NamedValues(
            List.copyOf(columns.keySet()),
            columns.values().stream().mapToDouble(value -> value).toArray()));
  }

  private static @Nullable Astrometry decode(@Nullable StoredAstrometry r) {
    return r == null
        ? null
        : new Astrometry(
            r.getRa(), r.getDec(), r.getParallax(), r.getPmra(), r.getPmdec(), r.getRadialMotion());
  }

  private static ByteBuffer unlessZero(double[] values) {
    for (double value : values) {
      if (value != 0) {
        return Packed.of(values);
      }
    }
    return ByteBuffer.allocate(0);
  }

  private static double[] orZero(ByteBuffer bytes, double[] zero) {
    return bytes.hasRemaining() ? Packed.doubles(bytes) : zero;
  }
}
