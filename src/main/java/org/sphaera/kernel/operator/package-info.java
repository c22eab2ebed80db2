/**
 * The stand-ins for the measurements between exact passes. Start with {@link
 * org.sphaera.kernel.operator.NormalOperator}, which has the contract and chooses among three. An
 * exact pass builds the {@link org.sphaera.kernel.operator.LinearModel}. {@code LinearOperator}
 * multiplies by it, {@code LinearCondenser} sums it into a {@code TransitOperator}, and {@code
 * PredictedResiduals} feeds a weight update from it. The innermost loops are in {@code
 * TransitLoops} and {@code CcdLoops}, which each have a twin for the Vector API.
 */
package org.sphaera.kernel.operator;
