package org.sphaera.input.catalogue;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Piles;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.FurtherColumns;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.table.ReadOptions;

/**
 * What a table says of sources that are known already, by their ids: whether they fix the frame,
 * their velocities, magnitudes and colours, and further columns. It needs no positions.
 */
public final class SideCatalogue {
  private static final Layout LAYOUT =
      new Layout(
          "a catalogue of sources",
          List.of(Field.SOURCE_ID),
          List.of(
              Field.RADIAL_VELOCITY,
              Field.RADIAL_VELOCITY_ERROR,
              Field.PHOT_G_MEAN_MAG,
              Field.NU_EFF,
              Field.PSEUDOCOLOUR,
              Field.BP_RP,
              Field.FRAME_REFERENCE));

  /** {@code place} names the row in a message. */
  private record Entry(
      String id,
      String place,
      boolean inFrame,
      double velocityKmS,
      double magnitude,
      NamedValues columns) {
    void write(Piles.Out out) {
      out.text(id)
          .text(place)
          .numbers(inFrame ? 1 : 0, velocityKmS, magnitude)
          .numbers(columns.names().stream().mapToDouble(columns::get).toArray());
      columns.names().forEach(out::text);
    }

    static Entry read(ByteBuffer in) {
      String id = Piles.text(in);
      String place = Piles.text(in);
      double[] v = Piles.numbers(in);
      double[] values = Piles.numbers(in);
      return new Entry(
          id,
          place,
          v[0] > 0,
          v[1],
          v[2],
          new NamedValues(
              Arrays.stream(values).mapToObj(value -> Piles.text(in)).toList(), values));
    }
  }

  /** Some of the entries, in memory. */
  public final class Part {
    private final Map<String, Entry> byId = new HashMap<>();

    private void add(Entry entry) {
      byId.put(entry.id, entry);
    }

    public boolean has(String id) {
      return byId.containsKey(Source.bareId(id));
    }

    /** The source with its velocity from this table, unless it has one of its own. Thread-safe. */
    public EpochAstrometry addTo(EpochAstrometry source) {
      Entry entry = byId.get(Source.bareId(source.id()));
      if (entry == null
          || Double.isNaN(entry.velocityKmS)
          || !Double.isNaN(source.radialVelocityKmS())) {
        return source;
      }
      velocities.increment();
      return source.orRadialVelocity(entry.velocityKmS);
    }

    /**
     * The source with this table's flag and further columns, and with a velocity, a magnitude and a
     * colour if it had none.
     */
    public Source addTo(Source source) {
      Entry entry = byId.get(Source.bareId(source.id()));
      if (entry == null) {
        return source;
      }
      Astrometry start = source.reference();
      boolean newVelocity =
          Double.isNaN(source.radialVelocityKmS()) && !Double.isNaN(entry.velocityKmS);
      NamedValues columns = NamedValues.NONE.with(NamedValues.NU_EFF, source.nuEff());
      for (NamedValues more : List.of(entry.columns, source.columns())) {
        for (String name : more.names()) {
          columns = columns.with(name, more.get(name));
        }
      }
      Source completed =
          new Source(
              source.id(),
              newVelocity
                  ? start.withRadialMotion(
                      Astrometry.radialMotion(entry.velocityKmS, start.parallax()))
                  : start,
              Double.isNaN(source.magnitude()) ? entry.magnitude : source.magnitude(),
              source.truth(),
              source.frameTarget(),
              source.disturbed(),
              source.inherited(),
              newVelocity ? entry.velocityKmS : source.radialVelocityKmS(),
              source.singleFit(),
              columns);
      return hasFlags ? completed.inFrame(entry.inFrame) : completed;
    }
  }

  private final Piles<Entry> entries = new Piles<>(new Piles.Form<>(Entry::write, Entry::read));
  private final LongAdder velocities = new LongAdder();
  private boolean hasFlags;

  /** That which an earlier cycle's sources make. */
  public SideCatalogue(Consumer<Consumer<Source>> sources) {
    sources.accept(
        source ->
            put(
                new Entry(
                    Source.bareId(source.id()),
                    "",
                    source.frameTarget() != null,
                    source.radialVelocityKmS(),
                    source.magnitude(),
                    source.columns())));
  }

  /** Reads a table, with those of the columns to {@code keep} that it has. */
  public SideCatalogue(Path file, ReadOptions options, List<String> keep, Consumer<String> notes) {
    Table.read(
            file,
            LAYOUT,
            ColumnSearch.shared(options, ReadOptions.DEFAULT),
            table -> read(table, keep))
        .report()
        .notes(file)
        .forEach(notes);
    for (int pile = 0; pile < entries.piles(); pile++) {
      Map<String, Entry> seen = new HashMap<>();
      for (Entry e : entries.get(pile)) {
        Entry earlier = seen.put(e.id, e);
        if (earlier != null
            && !earlier.equals(
                new Entry(e.id, earlier.place, e.inFrame, e.velocityKmS, e.magnitude, e.columns))) {
          throw new BadInputException(
              "%s, %s: source %s has other values in an earlier row. Keep one of them."
                  .formatted(file, e.place, Words.shown(e.id)));
        }
      }
    }
  }

  /** For sources that come in any order. */
  public Part whole() {
    Part all = new Part();
    entries.forEach(all::add);
    return all;
  }

  /** For the shards of a run, given their sources' bare ids. */
  public IntFunction<Part> byShard(int shards, IntFunction<Stream<String>> ids) {
    Piles<Entry> dealt = entries.regrouped(Entry::id, shards, ids);
    return shard -> {
      Part part = new Part();
      dealt.get(shard).forEach(part::add);
      return part;
    };
  }

  /** Whether it flags any source for the frame. */
  public boolean hasFlags() {
    return hasFlags;
  }

  /** How many sources {@link Part#addTo(EpochAstrometry)} has given a velocity. */
  public long velocitiesGiven() {
    return velocities.sum();
  }

  private void read(Table table, List<String> keep) {
    FurtherColumns further = new FurtherColumns(table, keep);
    while (table.next()) {
      Cell id = table.cell(Field.SOURCE_ID);
      if (!id.text().isEmpty()) {
        put(
            new Entry(
                Source.bareId(id.id()),
                table.place(),
                table.cell(Field.FRAME_REFERENCE).flagOrFalse(),
                table.value(Field.RADIAL_VELOCITY),
                table.value(Field.PHOT_G_MEAN_MAG),
                further.read().with(NamedValues.NU_EFF, new ColourColumns(table).nuEff())));
      }
    }
  }

  private void put(Entry entry) {
    hasFlags |= entry.inFrame;
    entries.add(entry.id, entry);
  }
}
