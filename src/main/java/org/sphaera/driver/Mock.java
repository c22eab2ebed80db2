package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.ingest.MockTable;
import org.sphaera.mission.Interval;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

/**
 * Epoch astrometry in Gaia DR4's form at Gaia's real transit times, with no solve: the command
 * {@code mock}.
 *
 * @param scenario gives the seed, the gaps, the attitude's errors, outliers and injected effects;
 *     and the noise, which is Gaia's unless it has {@code noise.factors}
 * @param from an instant in ns of TCB from J2010.0, as is {@code until}
 */
@Api
public record Mock(Scenario scenario, long from, long until) {
  /** Gaia's noise alone, over DR4's span. */
  public static final Mock DR4 =
      new Mock(Scenario.DEFAULTS, GaiaScanningLaw.START, Utc.parse("2020-01-20"));

  /** Refuses a span that is empty, or in which Gaia did not fly. */
  public Mock {
    if (from >= until
        || from < Utc.parse("2014-07-25") - Tcb.DAY
        || until > Utc.parse("2025-01-16")) {
      throw new BadInputException(
          "cannot mock from %s until %s; give a start before the end, both within Gaia's mission from 2014-07-25 to 2025-01-15"
              .formatted(Utc.format(from), Utc.format(until)));
    }
  }

  /** Writes a table of any format for the stars of a catalogue, and returns notes for the user. */
  public List<String> write(Path catalogue, ReadOptions options, Path to) {
    return MockTable.write(scenario, new Interval(from, until), catalogue, options, to);
  }
}
