package org.sphaera.table.catalogue;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.format.Unit;

/** Reads a side table of radial velocities: any table with ids and a column of them. */
public final class RadialVelocities {
  private static final Layout LAYOUT =
      new Layout(
          "a table of radial velocities",
          List.of(Field.SOURCE_ID, Field.RADIAL_VELOCITY),
          List.of());

  private final Path file;
  private final Map<String, Double> byId = new HashMap<>();
  private final LongAdder matched = new LongAdder();

  /** What was passed over goes to {@code notes}. */
  public RadialVelocities(Path file, ReadOptions options, Consumer<String> notes) {
    this.file = file;
    Table.read(
            file,
            LAYOUT,
            options,
            table -> {
              double factor = table.factor(Field.RADIAL_VELOCITY, Unit.KM_PER_S);
              while (table.next()) {
                double velocity = StarRows.radialVelocity(table, factor);
                Double earlier =
                    Double.isNaN(velocity)
                        ? null
                        : byId.put(Source.bareId(table.cell(Field.SOURCE_ID).id()), velocity);
                if (earlier != null && earlier != velocity) {
                  throw table
                      .cell(Field.SOURCE_ID)
                      .refusal("has another radial velocity in an earlier row. Keep one of them");
                }
              }
            })
        .report()
        .notes(file)
        .forEach(notes);
  }

  /** The source with its velocity from this table, unless it has one of its own. Thread-safe. */
  public EpochAstrometry addTo(EpochAstrometry source) {
    Double velocity =
        Double.isNaN(source.radialVelocityKmS()) ? byId.get(Source.bareId(source.id())) : null;
    if (velocity == null) {
      return source;
    }
    matched.increment();
    return source.orRadialVelocity(velocity);
  }

  /** What has come of {@link #addTo}. */
  public String note() {
    return "%s gave %,d sources a radial velocity; it is matched by source_id."
        .formatted(file.getFileName(), matched.sum());
  }
}
