/**
 * The satellite. This package has what all others speak of: the {@link
 * org.sphaera.mission.FocalPlane}, a source's {@link org.sphaera.mission.Observations}, and the
 * grids of time. The subpackages say where it is ({@code orbit}), where it should point ({@code
 * scan}), where it does ({@code attitude}), and what it measures ({@code measure}).
 */
package org.sphaera.mission;
