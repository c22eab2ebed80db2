package org.sphaera.scheme;

import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.weights.WeightChange;

/** All that a scheme can ask of the data. The vectors stay on the far side. */
public interface Kernel {

  /** How much a pass does. */
  enum Effort {
    /** Uses the cheap operator, about the point of the last renewal. */
    CHEAP,
    /** Visits every measurement. */
    EXACT,
    /** Exact, and cheap passes may follow from here. */
    RENEWAL,
    /** A renewal that is expected to be the last, so it also judges each source's fit. */
    CLOSING,
    /** Cheap, and the end: it moves every source, and keeps the findings of the closing pass. */
    LAST;

    public boolean cheap() {
      return this == CHEAP || this == LAST;
    }
  }

  /** Takes the step, and evaluates the kernel at its trial point. */
  PassResult pass(Step step, Effort effort);

  /**
   * Renews the weights at the point where a pass with this step will evaluate the kernel.
   *
   * @param near whether the solution is so near its end that sources may be judged by their
   *     residuals
   */
  WeightChange updateWeights(Step step, boolean near);

  /** Ends a pass, once the scheme has made sense of it. */
  void record(Iteration iteration);
}
