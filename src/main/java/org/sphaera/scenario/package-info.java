/**
 * The settings of a run. {@link org.sphaera.scenario.Keys} declares every key once, with its
 * default, its limits and its help; a {@link org.sphaera.scenario.Scenario} holds checked values;
 * {@link org.sphaera.scenario.ScenarioFiles} reads and writes TOML.
 */
package org.sphaera.scenario;
