package org.sphaera.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.driver.SolvedSource;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.RunHandle;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Key;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.TableWriter;
import org.sphaera.work.Threads;

/** The tables of a run that have a row for each source. Each shard writes its own part. */
public enum SourceTable {
  CATALOGUE,
  TRUTH;

  /** Beyond so many sources, one CSV file would serve nobody. Tests lower it. */
  static long mostInCsv = 10_000_000;

  /** The pipeline that leaves the parts of a CSV file. */
  private record Parts(RunHandle run, SourceTable table) implements Tally.Counting {
    @Override
    public Long of(Workspace workspace, int shard) {
      table.writePart(workspace.store(), run.get(), shard, table.rows(run.get(), shard));
      return 1L;
    }
  }

  /** Whether a run keeps these tables as HATS folders. */
  public static boolean inHats(StoredRun run) {
    return run.commit.getOrigin().getSources() > mostInCsv;
  }

  /** Where a run has it. */
  public Path in(StoredRun run) {
    return run.directory().resolve(Key.label(this) + (inHats(run) ? Hats.EXTENSION : ".csv"));
  }

  List<Column> columns(StoredRun run) {
    return this == TRUTH ? CatalogueTable.TRUTH : CatalogueTable.columns(run.scenario());
  }

  List<Object[]> rows(StoredRun run, int shard) {
    double epoch = Mission.referenceEpoch(run.scenario());
    return this == CATALOGUE
        ? catalogueRows(run, run.sources(shard, false))
        : run.directory.store().read(Kind.SOURCES, Kind.DATA, shard).stream()
            .flatMap(
                source ->
                    Stream.ofNullable(source.truth())
                        .map(truth -> CatalogueTable.truth(source, truth, epoch)))
            .toList();
  }

  public static List<Object[]> catalogueRows(StoredRun run, List<SolvedSource> sources) {
    return sources.stream().map(source -> CatalogueTable.row(source, run.scenario())).toList();
  }

  /** Leaves a shard's lines of the CSV file in the scratch folder. */
  public void writePart(Store store, StoredRun run, int shard, List<Object[]> rows) {
    StringWriter text = new StringWriter();
    TableWriter.csv(text, columns(run)).writeAll(rows::forEach);
    int afterHeader = shard == 0 ? 0 : text.getBuffer().indexOf("\n") + 1;
    store.write(parts(), Kind.DATA, shard, text.getBuffer().substring(afterHeader).getBytes(UTF_8));
  }

  /** Writes it into the run directory. The survey has left the parts of a catalogue. */
  void publish(StoredRun run) {
    if (inHats(run)) {
      Hats.write(run, this, in(run));
      return;
    } else if (this == TRUTH) {
      run.place().sum("Writing the truth", run.shards(), new Parts(new RunHandle(run), this));
    }
    OwnFiles.requireReplaceable(in(run));
    try (AtomicFile staged = new AtomicFile(in(run), AtomicFile.Durability.FORCED)) {
      for (int shard = 0; shard < run.shards(); shard++) {
        staged.stream().write(run.place().workspace().store().read(parts(), Kind.DATA, shard));
      }
      staged.commit();
    } catch (IOException e) {
      throw FileFailures.cannotWrite(in(run), e);
    }
  }

  /** Writes it as a table of any format, or as a HATS folder. */
  void export(StoredRun run, Path to) {
    if (Hats.names(to)) {
      Hats.write(run, this, to);
    } else {
      TableWriter.open(to, columns(run), run.commit.getOrigin().getIntegerIds())
          .writeAll(
              out ->
                  Threads.map(run.shards(), shard -> rows(run, shard), rows -> rows.forEach(out)));
    }
  }

  private Kind<byte[]> parts() {
    return Kind.SCRATCH_BYTES.named("of-" + Key.label(this));
  }
}
