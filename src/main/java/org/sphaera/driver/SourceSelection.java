package org.sphaera.driver;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;

/** Some sources of a run. */
@Api
public sealed interface SourceSelection {

  /** The sources with these ids, each of which the run must have. */
  record Ids(List<String> ids) implements SourceSelection {
    public Ids {
      ids = List.copyOf(ids);
    }
  }

  /** The sources whose solved positions lie within a radius of a place; all in degrees. */
  record Cone(double ra, double dec, double radius) implements SourceSelection {
    public Cone {
      if (!(ra >= 0 && ra <= 360 && Math.abs(dec) <= 90 && radius > 0 && radius <= 180)) {
        throw new BadInputException(
            "the cone %s,%s,%s is not on the sky; give RA from 0 to 360, DEC from -90 to 90, and a RADIUS above 0 and up to 180, in degrees"
                .formatted(ra, dec, radius));
      }
    }
  }

  /** Groups of ids by their names, each of which gets its own means. A source may be in several. */
  record Groups(Map<String, List<String>> ids) implements SourceSelection {
    public Groups {
      ids = Collections.unmodifiableMap(new LinkedHashMap<>(ids));
    }
  }
}
