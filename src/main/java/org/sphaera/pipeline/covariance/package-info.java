/**
 * The two pipelines of a solve for covariances, which carry several right-hand sides at once.
 * {@link org.sphaera.pipeline.covariance.NormalProduct} multiplies by the normal matrix, and {@link
 * org.sphaera.pipeline.covariance.Preconditioning} turns the residuals into updates. They write
 * scratch files only. Start with {@link org.sphaera.pipeline.covariance.LoadSolve}.
 */
package org.sphaera.pipeline.covariance;
