package org.sphaera.driver.output;

import java.nio.file.Path;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.mission.ReferenceAttitude;
import org.sphaera.table.AttitudeRow;
import org.sphaera.table.AttitudeTable;
import org.sphaera.table.write.RowWriter;

/** The solved attitude and the orbit at the reference's own steps, which an import gives back. */
final class AttitudeExport {
  private AttitudeExport() {}

  static void write(StoredRun run, Path to) {
    try (RowWriter<AttitudeRow> out = AttitudeTable.writer(to)) {
      ReferenceAttitude reference = run.workspace.model().mission().reference();
      double[] knots = run.attitudeCorrection();
      for (int piece = 0; piece < reference.pieces(); piece++) {
        int samples =
            reference.known(piece + 1) ? ReferenceAttitude.STEPS : ReferenceAttitude.STEPS + 1;
        for (int i = 0; reference.known(piece) && i < samples; i++) {
          long time = reference.origin() + piece * reference.pieceLength() + i * reference.step();
          double phase = 2.0 * i / ReferenceAttitude.STEPS - 1;
          Vec3 rotation = run.workspace.knots().evaluate(knots, time);
          ReferenceAttitude.State state = reference.state(piece, phase);
          out.accept(
              new AttitudeRow(
                  time,
                  Quaternion.ofRotation(rotation.times(Units.UAS))
                      .after(reference.attitude(piece, phase)),
                  rotation,
                  new AttitudeRow.OrbitState(
                      state.position(), state.velocity().times(Units.LIGHT_KM_S))));
        }
      }
      out.commit();
    }
  }
}
