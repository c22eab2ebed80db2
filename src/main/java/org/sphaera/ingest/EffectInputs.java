package org.sphaera.ingest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.effects.AbsentEffect;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.PluginJar;
import org.sphaera.export.Exporter;
import org.sphaera.input.mission.SeriesReader;
import org.sphaera.mission.TimeSeries;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;

/** What a new run's effects need beside its measurements: time series, and plug-ins. */
final class EffectInputs {
  private final Map<String, TimeSeries> series = new TreeMap<>();

  /** Reads the series. One whose file is gone is taken from the cycle before, if that has it. */
  EffectInputs(Scenario scenario, ReadOptions options, @Nullable StoredRun before, NewRun run) {
    for (String name : scenario.series()) {
      String file = scenario.get(EffectKeys.series(name));
      if (before != null
          && file.equals(before.scenario().get(EffectKeys.series(name)))
          && !Files.exists(Locations.path(file))) {
        series.put(name, Objects.requireNonNull(before.problem().mission().series().get(name)));
        run.note("%s is gone, so the series %s is the previous cycle's.".formatted(file, name));
      } else {
        run.input("series " + name, Locations.path(file));
        series.put(name, SeriesReader.read(name, Locations.path(file), options, run::note));
      }
    }
    PluginJar.of(scenario).stream()
        .filter(jar -> !jar.path().isEmpty())
        .forEach(jar -> run.input("plug-in " + jar.effect(), Path.of(jar.path())));
  }

  void writeSeries(Store store) {
    if (!series.isEmpty()) {
      store.write(Kind.SERIES, Kind.DATA, 0, List.copyOf(series.entrySet()));
    }
  }

  static void writePlugins(Job job) {
    List<AbsentEffect> plugins = EffectChoices.remembered(job.problem().effects());
    if (!plugins.isEmpty()) {
      job.store().write(Kind.PLUGINS, Kind.DATA, 0, plugins);
    }
  }

  static void noteLackingColumns(Job job, Consumer<String> notes) {
    List<String> lacking = new ArrayList<>(job.settings().get(ColumnKeys.KEEP_COLUMNS));
    lacking.removeAll(Circumstances.VARIABLES);
    if (!lacking.isEmpty()) {
      lacking.removeAll(Exporter.furtherColumns(new Tally.Here(job.workspace())));
    }
    if (!lacking.isEmpty()) {
      notes.accept(
          "import.keep_columns names %s, of which the tables have no values; check the spelling."
              .formatted(String.join(", ", lacking)));
    }
  }
}
