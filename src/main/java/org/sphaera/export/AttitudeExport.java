package org.sphaera.export;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.table.write.RowWriter;

/**
 * The solved attitude and the orbit at the reference's own steps, which an import gives back. Where
 * the knots lie closer, the steps are divided, so that the rows hold the whole spline.
 */
public final class AttitudeExport {
  private AttitudeExport() {}

  public static void write(StoredRun run, Path to) {
    try (RowWriter<AttitudeRow> out = AttitudeTable.writer(to)) {
      ReferenceAttitude reference = run.problem().mission().reference();
      boolean planets =
          run.simulation()
              .map(made -> made.get(Keys.PLANETS) || made.get(Keys.INJECT_PLANETS))
              .orElse(run.scenario().get(Keys.PLANETS));
      double[] knots = run.attitudeCorrection();
      int parts = parts(reference.step(), run.problem().knots().spacing());
      int rows = parts * ReferenceAttitude.STEPS;
      for (int piece = 0; piece < reference.pieces(); piece++) {
        int samples = reference.known(piece + 1) ? rows : rows + 1;
        for (int i = 0; reference.known(piece) && i < samples; i++) {
          long inPiece = i * reference.step() / parts;
          long time = reference.origin() + piece * reference.pieceLength() + inPiece;
          double phase = 2.0 * (double) inPiece / (double) reference.pieceLength() - 1;
          Vec3 rotation = run.problem().knots().evaluate(knots, time);
          ReferenceAttitude.State state = reference.state(piece, phase);
          out.accept(
              new AttitudeRow(
                  time,
                  Quaternion.ofRotation(rotation.times(Units.UAS))
                      .after(reference.attitude(piece, phase)),
                  rotation,
                  new AttitudeRow.OrbitState(
                      state.position(), state.velocity().times(Units.LIGHT_KM_S)),
                  planets));
        }
      }
      out.commit();
    }
  }

  /**
   * The fewest equal parts of a step, in whole nanoseconds, that are no longer than a knot
   * interval.
   */
  private static int parts(long step, long knotInterval) {
    int least = (int) ((step + knotInterval - 1) / knotInterval);
    return IntStream.rangeClosed(least, 2 * least)
        .filter(parts -> step % parts == 0)
        .findFirst()
        .orElse(least);
  }
}
