package org.sphaera.ingest.sort;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.slf4j.LoggerFactory;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.avro.StoredReport;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.StoredNotes;
import org.sphaera.store.run.Spill;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;

/**
 * Reads each part of each table, checks its rows, and deals them into buckets by id. A worker that
 * cannot see a table leaves no report for its part, and the driver then reads that part itself.
 */
public record ReadRows(Job job, List<TablePart> parts, ReadOptions options, int buckets)
    implements Stages<Long> {
  /** No field is this wide; a larger angle is in the wrong unit. Radians. */
  private static final double LARGEST_ANGLE = 0.8;

  /** Neighbouring rows of one source share a record, up to so many. */
  private static final int ROWS_PER_RECORD = 1024;

  @Override
  public void sweep(int index, ObjIntConsumer<Long> send) {
    if (parts.get(index).isVisible()) {
      send.accept(read(index).getRows(), TOTALS);
    }
  }

  @Override
  public void gather(int key, List<Long> rows) {
    // The messages serve the counters only.
  }

  @Override
  public void count(Long rows, ObjLongConsumer<String> counters) {
    counters.accept(OBSERVATIONS, rows);
  }

  /** Reads a part on this machine. */
  public StoredReport read(int index) {
    TablePart part = parts.get(index);
    LoggerFactory.getLogger(ReadRows.class)
        .info("Reading part {} of {} of {}", part.part() + 1, part.parts(), part.file());
    List<String> keep = EffectChoices.columns(job.settings());
    Dealer dealer = new Dealer(part.file(), index, keep);
    ReadReport read =
        ObservationTable.read(part.path(), options, keep, part.part(), part.parts(), dealer);
    dealer.endRecord();
    dealer.out.flush();
    StoredReport report =
        new StoredReport(
            dealer.count, dealer.earliest, dealer.latest, StoredNotes.of(read.findings()));
    job.store().write(SortedRows.reports(this), Kind.DATA, index, report);
    return report;
  }

  private final class Dealer implements Consumer<ObservationRow> {
    private final String file;
    private final Spill<StoredRows>.Writer out;

    private final ByteBuffer rows;
    private List<String> columns = List.of();
    private String id = "";
    private long count;
    private long earliest = Long.MAX_VALUE;
    private long latest = Long.MIN_VALUE;

    Dealer(String file, int task, List<String> keep) {
      rows = ByteBuffer.allocate(ROWS_PER_RECORD * SortedRows.rowBytes(keep));
      this.file = file;
      out = SortedRows.Stage.BUCKETS.spill(job.store()).writer(task);
    }

    @Override
    public void accept(ObservationRow row) {
      check(row);
      if (rows.remaining() < SortedRows.rowBytes(columns)
          || !row.sourceId().equals(id)
          || !row.columns().names().equals(columns)) {
        endRecord();
        id = row.sourceId();
        columns = row.columns().names();
      }
      SortedRows.put(row, rows);
      earliest = Math.min(earliest, row.time());
      latest = Math.max(latest, row.time());
      count++;
    }

    private void endRecord() {
      if (rows.position() > 0) {
        out.add(
            SortedRows.bucket(id, buckets),
            new StoredRows(
                id,
                -1,
                -1,
                ByteBuffer.wrap(Arrays.copyOf(rows.array(), rows.position())),
                columns));
        rows.clear();
      }
    }

    private void check(ObservationRow row) {
      if (Math.abs(row.fieldAngle()) > LARGEST_ANGLE) {
        throw new BadInputException(
            "%s: source %s has the field_angle %s at obs_time_tcb %d; give radians from the field's centre, or declare the unit"
                .formatted(file, row.sourceId(), row.fieldAngle(), row.time()));
      }
    }
  }
}
