package org.sphaera.bench;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.operator.SourceLoad;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;
import org.sphaera.store.codec.Kind;

/** The hot loops on one shard of about a million observations, so that ms read as ns for each. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
public class HotLoopsBenchmark {
  private Path folder;
  private Workspace workspace;
  private Shard shard;
  private SourceFactors factors;
  private DesignEquations.Instrument instrument;
  private TransitOperator operator;
  private Satellite satellite;
  private List<Source> sources;

  @Setup
  public void simulate() throws IOException {
    folder = Files.createTempDirectory("sphaera-jmh");
    workspace =
        TinyRuns.workspace(
            TinyRuns.quick().simulate(Scenario.load("case-a1").with(Keys.SCALE, 0.0083), folder));
    shard = workspace.shard(0);
    factors = workspace.get(Kind.SOURCE_FACTORS, 1, 0);
    instrument =
        new DesignEquations.Instrument(
            shard
                .knots()
                .gather(
                    workspace.problem().chunks(),
                    chunk -> workspace.get(Kind.ATTITUDE_STATE, 1, chunk).x()),
            new double[0]);
    operator = workspace.get(Kind.TRANSITS, 1, 0);
    satellite = new Satellite(workspace.job().settings(), workspace.problem().mission(), List.of());
    sources = workspace.store().read(Kind.SOURCES, Kind.DATA, 0);
  }

  @TearDown
  public void delete() {
    Trees.delete(folder);
  }

  @Benchmark
  public ShardSums exactPass() {
    return run(sweep());
  }

  @Benchmark
  public InstrumentNormals exactPassWithNormals() {
    SourceLoop sweep = sweep();
    InstrumentNormals.Summer normals =
        new InstrumentNormals.Summer(workspace.problem(), shard, SkyCells.plain(1), true);
    sweep.withFactors();
    sweep.withVisitor(normals);
    run(sweep);
    return normals.sums();
  }

  @Benchmark
  public InstrumentSums cheapPass() {
    return operator.apply(
        workspace.problem(),
        shard,
        factors,
        instrument,
        SourceLoad.NONE,
        new double[PARAMETERS * shard.size()]);
  }

  @Benchmark
  public int simulation() {
    MeasurementSimulator observer = new MeasurementSimulator(satellite);
    return sources.stream().mapToInt(source -> observer.observe(source).count).sum();
  }

  private SourceLoop sweep() {
    return new SourceLoop(
        workspace.problem(),
        shard,
        new DesignEquations(workspace.problem(), shard, instrument, null),
        factors);
  }

  private ShardSums run(SourceLoop sweep) {
    PaperKernels.gaussSeidel(
        sweep, workspace.store().observations(0), new double[PARAMETERS * shard.size()]);
    return sweep.sums(InstrumentNormals.NONE);
  }
}
