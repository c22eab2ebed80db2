package org.sphaera.scenario;

/**
 * Where a solution stops, resolved from what the user gave.
 *
 * <p>Under robust weights the default is statistical: a share of the formal errors. Whoever gives
 * solver.tolerance or solver.stop gets that bound instead, and whoever gives weights.tolerance as
 * well gets both.
 *
 * @param stop the quantity that is bounded
 * @param tolerance the bound on it, unless the goal is {@code statistical}
 * @param share of the formal errors by which the weights may be short of their end; 0 if they must
 *     come to rest within the tolerance, or are fixed
 * @param statistical whether the truncation error is bounded by what the weights leave of the share
 */
public record Goal(Keys.Stop stop, double tolerance, double share, boolean statistical) {
  public static Goal of(Scenario scenario) {
    Keys.Stop stop = scenario.get(Keys.STOP);
    double share = scenario.robust() ? scenario.get(Keys.WEIGHTS_TOLERANCE) : 0;
    boolean statistical =
        share > 0 && stop == Keys.Stop.TRUNCATION && !scenario.isGiven(Keys.TOLERANCE);
    return new Goal(stop, scenario.get(Keys.TOLERANCE), share, statistical);
  }

  /** Whether a solution that has met this goal has met another too. */
  public boolean implies(Goal other) {
    return stop == other.stop
        && share <= other.share
        && tolerance <= other.tolerance
        && (!statistical || other.statistical);
  }
}
