package org.sphaera.ingest;

import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.calibration.EffectMatrix;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.pipeline.TermSurvey;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.Session;
import org.sphaera.scenario.Keys;
import org.sphaera.store.run.Generations;

/**
 * Refuses the user's terms that the data cannot determine, before any solving. With
 * fit.allow_degenerate it only says so.
 */
record EffectCheck(Session session, Consumer<String> notes) {
  /**
   * If the sources' fits leave less of a term than this, its error is over ten times what its own
   * block says.
   */
  private static final double MIMICKED = 1e-2;

  /**
   * If no more of a term's cells are undetermined, the cause is a lack of data there, and not the
   * model.
   */
  private static final double FEW_CELLS = 0.02;

  /**
   * Beyond this correlation with the parallax zero point, a term raises its error sevenfold. Gamma
   * has 0.92.
   */
  private static final double DEGENERATE = 0.99;

  /** {@code normals} are the generations after a pass that has summed them. */
  void run(Generations normals) {
    Job job = session.job();
    Effects effects = job.problem().effects();
    Iterator<TermSurvey.Term> survey =
        session.run("Checking the effects", 1, () -> 0, new TermSurvey(job)::run).iterator();
    EffectMatrix matrix = job.workspace().effectBlock(normals).matrix();
    for (int member = 0; member < effects.members().size(); member++) {
      for (int term = 0; term < effects.terms(member); term++) {
        TermSurvey.Term found = survey.next();
        checkCells(effects, matrix, member, term);
        if (effects.members().get(member).own() && effects.members().get(member).priorRms() == 0) {
          checkColumn(effects, member, term, found);
        }
      }
    }
    checkZeroPoint(normals);
  }

  private void checkColumn(Effects effects, int member, int term, TermSurvey.Term found) {
    Priors priors = session.job().problem().priors();
    String label = effects.members().get(member).label(term);
    boolean constrained =
        effects.constraints().stream()
            .anyMatch(set -> effects.memberOf(set[0]) == member && effects.termOf(set[0]) == term);
    if (found.left() < MIMICKED
        && !priors.onSources()
        && !(priors.zeroParallax() && found.leftByHeld() > MIMICKED)) {
      refuse(
          label
              + " moves each source as a change of its position, parallax or proper motion does, and cannot be told from that; remove it, or for a bias of the parallaxes hold the quasars with frame.zero_parallax = true");
    } else if (found.constant() && !constrained && !priors.holdAttitude()) {
      refuse(
          label
              + " is the same for all measurements, and so a turn of the satellite; let its variables vary, as with sky.nu_eff_min, sky.nu_eff_max and sky.magnitude_min, or remove it");
    }
  }

  private void checkCells(Effects effects, EffectMatrix matrix, int member, int term) {
    int[] all =
        IntStream.iterate(
                effects.offset(member) + term,
                i -> i < effects.offset(member + 1),
                i -> i + effects.terms(member))
            .toArray();
    int[] measured = Arrays.stream(all).filter(matrix::measured).toArray();
    int[] dropped = Arrays.stream(measured).filter(i -> !matrix.determined(i)).toArray();
    Effects.Member effect = effects.members().get(member);
    String label = effect.label(term);
    if (dropped.length > 0) {
      int partner = matrix.partner(dropped[0]);
      String finding =
          "%s cannot be told from %s in %,d of its %,d cells, such as %s"
              .formatted(
                  label,
                  effects.members().get(effects.memberOf(partner)).label(effects.termOf(partner)),
                  dropped.length,
                  measured.length,
                  effects.parameter(dropped[0]).name());
      if (dropped.length > FEW_CELLS * measured.length) {
        refuse(finding + "; remove one of the two, or make the cells larger");
      } else {
        notes.accept(finding + ". It is not solved for there.");
      }
    }
    if (effect.own() && measured.length == 0 && effect.priorRms() == 0) {
      refuse(
          label
              + " is zero for every measurement; let its variables vary, as with sky.nu_eff_min and sky.nu_eff_max, or remove it");
    } else if (effect.own() && measured.length < all.length && effect.priorRms() == 0) {
      notes.accept(
          (session.job().store().sample()
                  ? "%s has no measurement of a primary in %,d of its %,d cells. Any of a secondary source there is left out; a larger solver.max_primaries, or a prior for the effect, keeps them."
                  : "%s has no measurement in %,d of its %,d cells. It stays 0 there.")
              .formatted(label, all.length - measured.length, all.length));
    }
  }

  private void refuse(String finding) {
    if (!session.job().settings().get(Keys.ALLOW_DEGENERATE)) {
      throw new BadInputException(finding + ". A prior for the effect would hold it too");
    }
    notes.accept(
        finding
            + ". As fit.allow_degenerate is set, it is solved all the same, and the errors are large.");
  }

  /**
   * A term that the parallax zero point and the attitude can mimic between them is C_1 by another
   * name.
   */
  private void checkZeroPoint(Generations normals) {
    Workspace workspace = session.job().workspace();
    Problem problem = workspace.problem();
    CoarseSpace space = problem.coarseSpace(workspace.cells(normals.normals()));
    if (space.cells() == 0 || space.modes() == 0 || problem.priors().zeroParallax()) {
      return;
    }
    Effects effects = problem.effects();
    double[] correlation =
        workspace.coarseLevel(normals.normals()).correlationsWithZeroPoint(space);
    for (int mode = 0; mode < correlation.length; mode++) {
      double[] shares = effects.modes().get(mode);
      int parameter =
          IntStream.range(0, shares.length).filter(i -> shares[i] != 0).findFirst().orElse(0);
      Effects.Member member = effects.members().get(effects.memberOf(parameter));
      if (member.own() && member.priorRms() == 0 && Math.abs(correlation[mode]) > DEGENERATE) {
        refuse(
            member.label(effects.termOf(parameter))
                + " moves the images as a shift of all parallaxes does, like the basic angle's C_1; remove it, or hold the quasars with frame.zero_parallax = true");
      }
    }
  }
}
