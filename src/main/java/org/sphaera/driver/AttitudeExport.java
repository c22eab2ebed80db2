package org.sphaera.driver;

import java.nio.file.Path;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Ephemeris;
import org.sphaera.table.AttitudeRow;
import org.sphaera.table.AttitudeTable;
import org.sphaera.table.RowWriter;

/** The solved attitude and the orbit at the ephemeris's own steps, which an import gives back. */
final class AttitudeExport {
  private AttitudeExport() {}

  static void write(Run run, Path to) {
    try (RowWriter<AttitudeRow> out = AttitudeTable.writer(to)) {
      Ephemeris ephemeris = run.workspace.model().mission().ephemeris();
      double[] knots = run.attitudeCorrection();
      for (int piece = 0; piece < ephemeris.pieces(); piece++) {
        int samples = ephemeris.known(piece + 1) ? Ephemeris.STEPS : Ephemeris.STEPS + 1;
        for (int i = 0; ephemeris.known(piece) && i < samples; i++) {
          long time = ephemeris.origin() + piece * ephemeris.pieceLength() + i * ephemeris.step();
          double phase = 2.0 * i / Ephemeris.STEPS - 1;
          Vec3 turn = run.workspace.knots().evaluate(knots, time);
          Ephemeris.State state = ephemeris.state(piece, phase);
          out.accept(
              new AttitudeRow(
                  time,
                  Quaternion.ofRotation(turn.times(Units.UAS))
                      .after(ephemeris.attitude(piece, phase)),
                  turn,
                  new AttitudeRow.Observer(
                      state.position(), state.velocity().times(Units.LIGHT_KM_S))));
        }
      }
      out.commit();
    }
  }
}
