/**
 * The settings of a run. {@link org.sphaera.scenario.Keys} and {@link
 * org.sphaera.scenario.AttitudeKeys} declare every key once, with its default, its limits and its
 * help. Start with {@link org.sphaera.scenario.Scenario}, which holds checked values; {@link
 * org.sphaera.scenario.ScenarioFiles} reads and writes them as TOML.
 */
package org.sphaera.scenario;
