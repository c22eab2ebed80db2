package org.sphaera.analysis;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.Covariance;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.SourceSelection;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scheme.Outcome;

/**
 * The covariance of the means, or of all parameters, of some sources; or that of the means of many
 * groups.
 */
public final class SelectedCovariance {
  /** The parameters whose means are found: the parallax and the two proper motions. */
  private static final int MEANS = 3;

  /** The share of a mean's variance that may be left out. */
  private static final double MEAN_PRECISION = 3e-4;

  /** An element off the diagonal has the error of the solve, and not its square. */
  private static final double MATRIX_PRECISION = 1e-8;

  /**
   * So many groups are solved exactly, in about the time that any number takes by the coarse level.
   */
  private static final int FEW_GROUPS = 4;

  private final StoredRun run;
  private final boolean withMatrix;
  private final List<Member> members = new ArrayList<>();

  private final Map<String, List<Member>> groups = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  /** A selected source, with the values and the weights of the parameters that are averaged. */
  private record Member(String id, double[] values, double[] weights) {}

  /**
   * Finds the sources. Refuses a run without a solution, unknown ids, and a choice that is empty.
   */
  public SelectedCovariance(StoredRun run, SourceSelection selection, boolean withMatrix) {
    if (!run.hasCatalogue()) {
      throw new BadInputException(run.directory() + " has no solution; 'solve' it first");
    }
    this.run = run;
    this.withMatrix = withMatrix;
    select(selection);
    group(selection);
    if (withMatrix && selection instanceof SourceSelection.Groups) {
      throw new BadInputException("--matrix is for one set of sources; leave it out, or --by");
    } else if (withMatrix && members.size() > Covariance.MAX_MATRIX_SOURCES) {
      throw new BadInputException(
          "--matrix takes at most %d sources, and these are %,d; choose fewer, or leave it out"
              .formatted(Covariance.MAX_MATRIX_SOURCES, members.size()));
    }
    if (!run.commit.getEnding().getStatus().equals(Outcome.Status.CONVERGED.name())) {
      notes.add(
          "The run has not converged, so the means may be further off than their errors say.");
    }
  }

  /** Solves in a session that is {@link Session#asking} of the run. */
  public Covariance solve(Session session) {
    CatalogueCovariance work =
        new CatalogueCovariance(
            run, MEANS * groups.size() + (withMatrix ? PARAMETERS * members.size() : 0));
    boolean exact = groups.size() <= FEW_GROUPS;
    CatalogueCovariance.Result result =
        exact
            ? work.solve(session, terms(), withMatrix ? MATRIX_PRECISION : MEAN_PRECISION)
            : work.estimate(session, terms());
    return new Covariance(
        means(i -> result.covariance()[exact ? i : 0][i]),
        members.stream().map(Member::id).toList(),
        withMatrix ? matrix(result.covariance()) : new double[0][],
        result.passes(),
        List.copyOf(notes));
  }

  private void group(SourceSelection selection) {
    if (!(selection instanceof SourceSelection.Groups given)) {
      groups.put("", members);
      return;
    }
    Map<String, Member> byId =
        members.stream()
            .collect(Collectors.toMap(member -> Source.bareId(member.id), member -> member));
    Examples empty = new Examples();
    given
        .ids()
        .forEach(
            (name, ids) -> {
              List<Member> solved =
                  ids.stream()
                      .map(Source::bareId)
                      .distinct()
                      .filter(byId::containsKey)
                      .map(byId::get)
                      .toList();
              if (solved.isEmpty()) {
                empty.add(name);
              } else {
                groups.put(name, solved);
              }
            });
    if (empty.count() > 0) {
      notes.add(
          Plural.format(
              "%,d group{s} {has|have} no solved source, and {is|are} left out (%s).",
              empty.count(), empty));
    }
  }

  private void select(SourceSelection selection) {
    Set<String> wanted =
        (selection instanceof SourceSelection.Ids some
                ? some.ids().stream()
                : selection instanceof SourceSelection.Groups all
                    ? all.ids().values().stream().flatMap(List::stream)
                    : Stream.<String>empty())
            .map(Source::bareId)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Predicate<SolvedSource> chosen =
        selection instanceof SourceSelection.Cone cone
            ? within(cone)
            : source -> wanted.remove(Source.bareId(source.source().id()));
    Examples unsolved = new Examples();
    run.forEachSource(
        source -> {
          boolean taken = chosen.test(source);
          if (taken && source.solved()) {
            members.add(member(source));
          } else if (taken) {
            unsolved.add(source.source().id());
          }
        });
    run.refuseUnknown(wanted);
    if (members.isEmpty()) {
      throw new BadInputException(
          selection instanceof SourceSelection.Cone cone
              ? "no solved source of %s lies within %s deg of (%s, %s); give a larger radius"
                  .formatted(run.directory(), cone.radius(), cone.ra(), cone.dec())
              : "none of these sources is solved in "
                  + run.directory()
                  + "; choose some with a parallax in its catalogue.csv");
    } else if (unsolved.count() > 0) {
      notes.add(
          Plural.format(
              "%,d of the sources {has|have} no solution, and {is|are} left out (%s).",
              unsolved.count(), unsolved));
    }
  }

  private static Predicate<SolvedSource> within(SourceSelection.Cone cone) {
    Vec3 centre = Triad.at(cone.ra() * DEG, cone.dec() * DEG).r();
    double chord = 2 * StrictMath.sin(cone.radius() * DEG / 2);
    return source -> source.astrometry().triad().r().minus(centre).norm() <= chord;
  }

  private static Member member(SolvedSource source) {
    Astrometry a = source.astrometry();
    double[] weights =
        IntStream.range(PARALLAX, PARAMETERS)
            .mapToDouble(
                j ->
                    j == PARALLAX && source.parallaxHeld()
                        ? 0
                        : 1 / source.covariance()[(PARAMETERS + 1) * j])
            .toArray();
    return new Member(
        source.source().id(), new double[] {a.parallax(), a.pmra(), a.pmdec()}, weights);
  }

  /** Each group's three means, and then each source's parameters. */
  private CatalogueCovariance.Terms terms() {
    Map<String, Map<Integer, double[]>> bySource = new HashMap<>();
    int function = 0;
    for (List<Member> group : groups.values()) {
      for (int mean = 0; mean < MEANS; mean++, function++) {
        double total = totalWeight(group, mean);
        for (Member member : total > 0 ? group : List.<Member>of()) {
          bySource
              .computeIfAbsent(member.id, id -> new TreeMap<>())
              .put(function, only(PARALLAX + mean, member.weights[mean] / total));
        }
      }
    }
    for (int n = 0; withMatrix && n < PARAMETERS * members.size(); n++) {
      bySource
          .computeIfAbsent(members.get(n / PARAMETERS).id, id -> new TreeMap<>())
          .put(function + n, only(n % PARAMETERS, 1));
    }
    return (source, out) ->
        bySource
            .getOrDefault(source.source().id(), Map.of())
            .forEach((number, c) -> out.accept(c, number));
  }

  private static double[] only(int parameter, double factor) {
    double[] c = new double[PARAMETERS];
    c[parameter] = factor;
    return c;
  }

  private static double totalWeight(List<Member> group, int mean) {
    return group.stream().mapToDouble(member -> member.weights[mean]).sum();
  }

  private List<Covariance.Mean> means(IntToDoubleFunction variance) {
    List<Covariance.Mean> means = new ArrayList<>();
    groups.forEach(
        (name, group) ->
            IntStream.range(0, MEANS)
                .forEach(
                    mean ->
                        means.add(
                            new Covariance.Mean(
                                name,
                                NAMES.get(PARALLAX + mean),
                                group.size(),
                                group.stream()
                                        .mapToDouble(
                                            member -> member.weights[mean] * member.values[mean])
                                        .sum()
                                    / totalWeight(group, mean),
                                Math.sqrt(Math.max(0, variance.applyAsDouble(means.size())))
                                    / UAS_PER_MAS,
                                1 / Math.sqrt(totalWeight(group, mean)) / UAS_PER_MAS))));
    return means;
  }

  private static double[][] matrix(double[][] covariance) {
    double[][] matrix = new double[covariance.length - MEANS][covariance.length - MEANS];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] =
            (covariance[MEANS + i][MEANS + j] + covariance[MEANS + j][MEANS + i])
                / (2 * UAS_PER_MAS * UAS_PER_MAS);
      }
    }
    return matrix;
  }
}
