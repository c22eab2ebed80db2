package org.sphaera.pipeline.task;

import java.util.Map;
import java.util.stream.Collectors;
import org.sphaera.effects.Effect;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/** What a problem takes from a run's files. */
public record GivenFiles(Store store) implements Problem.Given {
  @Override
  public ReferenceAttitude reference() {
    return store.read(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0);
  }

  @Override
  public Map<String, TimeSeries> series() {
    return store.read(Kind.SERIES, Kind.DATA, 0).stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  @Override
  public Effect remembered(String plugin) {
    return store.read(Kind.PLUGINS, Kind.DATA, 0).stream()
        .filter(effect -> effect.name().equals(plugin))
        .findFirst()
        .orElseThrow();
  }
}
