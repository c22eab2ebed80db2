package org.sphaera.kernel.frame;

/** What fixes the orientation and the spin of a solution. */
public enum Frame {
  /**
   * Nothing in the equations does, so the {@link FrameRotator} turns it onto the frame's sources.
   */
  FREE,
  /** Priors do, but so weakly that the rotations belong in the coarse level. */
  HELD;

  /** The dimension of the normal matrix's null space. */
  public int freedom() {
    return this == FREE ? FrameRotator.SIZE : 0;
  }

  /**
   * The rotation to apply, given the one that would bring the solution onto the frame's sources.
   */
  public double[] correction(double[] ontoSources) {
    return this == FREE ? ontoSources : new double[FrameRotator.SIZE];
  }
}
