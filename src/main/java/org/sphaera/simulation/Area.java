package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.DEG;

import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The paper's W area: a round patch of stars with their own starting errors or noise. */
public record Area(Vec3 centre, double cosRadius) {
  public static Area of(Scenario scenario) {
    return new Area(
        Triad.at(scenario.get(Keys.AREA_RA_DEG) * DEG, scenario.get(Keys.AREA_DEC_DEG) * DEG).r(),
        1 - scenario.get(Keys.AREA_SQUARE_DEG) * DEG * DEG / (2 * Math.PI));
  }

  public boolean contains(Astrometry star) {
    return star.triad().r().dot(centre) > cosRadius;
  }
}
