/**
 * Where pipelines run: the engines for Beam's runners, their coders, and the workers' caches. Start
 * with {@link org.sphaera.pipeline.runner.SweepAndGather}, the one Beam transform that all
 * pipelines share.
 */
package org.sphaera.pipeline.runner;
