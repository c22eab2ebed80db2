/**
 * The settings of a run. Start with {@code Scenario}, which holds checked values; {@code
 * ScenarioFiles} reads and writes them as TOML. Each key is declared once, with its default, its
 * limits and its help: in {@code Keys}, or in one of the other classes whose names end so. The API
 * fixes in which.
 */
package org.sphaera.scenario;
