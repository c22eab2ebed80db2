package org.sphaera.scheme;

import java.util.ArrayList;
import java.util.List;

/**
 * The tridiagonal matrix that CG's alphas and betas define. Its eigenvalues approach the extreme
 * ones of the preconditioned normal matrix from within.
 *
 * <pre>
 *   T(k, k) = 1 / alpha(k) + beta(k - 1) / alpha(k - 1)      T(k, k + 1) = sqrt(beta(k)) / alpha(k)
 * </pre>
 */
final class Lanczos {
  private final List<Double> diagonal = new ArrayList<>();
  private final List<Double> offDiagonalSquared = new ArrayList<>();
  private double lastAlpha = 1;

  /** Adds a step of length alpha along a direction made with beta; 0 begins a new matrix. */
  void add(double beta, double alpha) {
    if (beta == 0) {
      diagonal.clear();
      offDiagonalSquared.clear();
    }
    diagonal.add(1 / alpha + beta / lastAlpha);
    offDiagonalSquared.add(beta / (lastAlpha * lastAlpha));
    lastAlpha = alpha;
  }

  int size() {
    return diagonal.size();
  }

  /** By bisection on Sturm's test: T - s is positive definite just when s is below it. */
  double smallestEigenvalue() {
    double low = 0;
    double high = diagonal.get(0);
    for (int halving = 0; halving < 60; halving++) {
      double shift = (low + high) / 2;
      double pivot = Double.POSITIVE_INFINITY;
      for (int i = 0; i < size() && pivot > 0; i++) {
        pivot = diagonal.get(i) - shift - offDiagonalSquared.get(i) / pivot;
      }
      if (pivot > 0) {
        low = shift;
      } else {
        high = shift;
      }
    }
    return high;
  }
}
