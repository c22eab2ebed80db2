package org.sphaera.table.votable;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;
import org.sphaera.table.format.Limits;

/** The COOSYS and TIMESYS elements of a VOTable, to which its fields refer by ID. */
final class VoSystems {
  private final Map<String, Map<Fact, String>> frames = new HashMap<>();
  private final Map<String, Map<Fact, String>> clocks = new HashMap<>();

  /** Keeps the element that has just begun, if it is one of the two. */
  void offer(XmlCursor xml) {
    if (xml.is("COOSYS") && frames.size() < Limits.COLUMNS) {
      frames.put(
          xml.attribute("ID"),
          Map.of(
              Fact.FRAME, xml.attribute("system"),
              Fact.EQUINOX, xml.attribute("equinox"),
              Fact.EPOCH, xml.attribute("epoch")));
    } else if (xml.is("TIMESYS") && clocks.size() < Limits.COLUMNS) {
      clocks.put(
          xml.attribute("ID"),
          Map.of(
              Fact.TIME_SCALE, xml.attribute("timescale"),
              Fact.TIME_ORIGIN, xml.attribute("timeorigin")));
    }
  }

  /** A field's heading with the facts of the system that it names, or else of the only one. */
  Heading describe(VoField field) {
    Heading heading = field.heading();
    for (Map<String, Map<Fact, String>> systems : List.of(frames, clocks)) {
      Map<Fact, String> facts = systems.getOrDefault(field.ref(), Map.of());
      if (facts.isEmpty() && systems.size() == 1) {
        Map<Fact, String> only = systems.values().iterator().next();
        // A Galactic or ecliptic system says nothing about a column that is called ra.
        boolean other = only.getOrDefault(Fact.FRAME, "").matches("(?i).*(gal|ecl|xy).*");
        facts = other && heading.key().matches("(ra|de).*") ? Map.of() : only;
      }
      for (Map.Entry<Fact, String> fact : facts.entrySet()) {
        heading = heading.with(fact.getKey(), fact.getValue());
      }
    }
    return heading;
  }
}
