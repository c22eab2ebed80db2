/**
 * The two {@link org.sphaera.kernel.operator.CheapOperator}s, which stand in for the measurements
 * between exact passes. Start with {@link org.sphaera.kernel.operator.TransitOperator}: it
 * condenses the normal matrix to one row a transit, and holds for fixed weights without effects.
 * The {@link org.sphaera.kernel.operator.LinearModel} packs the design matrix without the weights,
 * so it serves robust weights and calibration too; {@link
 * org.sphaera.kernel.operator.LinearOperator} multiplies by it, and {@link
 * org.sphaera.kernel.operator.PredictedResiduals} feeds a weight update from it. Their innermost
 * loops are in {@code TransitLoops} and {@code CcdLoops}, which each have a twin for the Vector
 * API.
 */
package org.sphaera.kernel.operator;
