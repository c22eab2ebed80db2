package org.sphaera.kernel;

/**
 * One block's part of the vectors of Algorithm 5. The arrays are never changed once stored.
 *
 * <p>The residual r is not among them. Every kernel is symmetric, so r.w~ equals r~.w, and all that
 * CG needs are products of the fresh r~ with p, w and w~.
 *
 * @param next w~, the kernel's update at the point where it was last evaluated
 */
public record CgVectors(double[] x, double[] p, double[] w, double[] next) {

  public static CgVectors zero(int size) {
    return at(new double[size]);
  }

  /** A solution without a history. */
  public static CgVectors at(double[] x) {
    double[] zero = new double[x.length];
    return new CgVectors(x, zero, zero, zero);
  }

  /** New arrays x, p and w after a step. */
  public CgVectors after(Step step) {
    double[] newX = new double[x.length];
    double[] newP = new double[x.length];
    double[] newW = new double[x.length];
    double alpha = step.alpha();
    double blend = step.blend();

    double beta = step.beta();
    double settle = step.settle();
    for (int i = 0; i < x.length; i++) {
      double update = (1 - blend) * w[i] + blend * next[i];
      double direction = update + beta * p[i];
      newW[i] = update;
      newP[i] = direction;
      newX[i] = x[i] + alpha * p[i] + settle * direction;
    }
    return new CgVectors(newX, newP, newW, next);
  }

  /** A new array x + length p. */
  public double[] trial(double length) {
    double[] point = new double[x.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = x[i] + length * p[i];
    }
    return point;
  }

  /** These vectors with a kernel's result, whose products with r~ go into the pass's sums. */
  public CgVectors withResult(double[] residual, int offset, double[] update, PassSums passSums) {
    double withP = 0;
    double withW = 0;
    double withNext = 0;
    for (int i = 0; i < x.length; i++) {
      double r = residual[offset + i];
      withP += r * p[i];
      withW += r * w[i];
      withNext += r * update[i];
    }
    passSums.add(PassSums.Sum.R_DOT_P, withP);
    passSums.add(PassSums.Sum.R_DOT_W, withW);
    passSums.add(PassSums.Sum.R_DOT_NEXT, withNext);
    return new CgVectors(x, p, w, update);
  }

  /** These vectors with another w~. */
  public CgVectors withNext(double[] update) {
    return new CgVectors(x, p, w, update);
  }
}
