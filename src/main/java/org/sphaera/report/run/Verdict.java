package org.sphaera.report.run;

import static org.sphaera.report.draw.Html.tag;
import static org.sphaera.report.draw.Numbers.brief;
import static org.sphaera.report.draw.Numbers.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.sphaera.driver.Summary;
import org.sphaera.report.compare.FrameText;
import org.sphaera.report.draw.Html;

/** What became of a run, in plain words. */
final class Verdict {
  private Verdict() {}

  static Html of(Subject subject) {
    Summary summary = subject.summary();
    // Green is for a result that can be taken as it is.
    boolean doubtful = summary.converged() && !summary.warnings().isEmpty();
    Html card = tag("div").with("class", "verdict " + (doubtful ? "doubtful" : summary.status()));
    if (!subject.letter().isEmpty()) {
      card.add(tag("p", subject.titled(subject.name())).with("class", "label"));
    }
    card.add(tag("h2", headline(summary), doubtful ? ", but mind the warning" : ""));
    FrameText.ends(summary.byMagnitude(), "from the truth")
        .forEach(text -> card.add(tag("p", text)));
    if (subject.run().hasCatalogue()) {
      card.add(tag("p", accuracy(summary)));
    }
    card.add(tag("p", reason(summary)).with("class", summary.converged() ? "note" : "reason"));
    summary.warnings().stream()
        .filter(warning -> !summary.reason().contains(warning))
        .forEach(text -> card.add(tag("p", tag("b", "Warning: "), text).with("class", "warning")));
    summary.notes().forEach(text -> card.add(tag("p", "Note: ", text).with("class", "note")));
    return card;
  }

  private static String headline(Summary summary) {
    String passes = count(summary.passes()) + (summary.passes() == 1 ? " pass" : " passes");
    return switch (summary.status()) {
      case "converged" -> "Converged in " + passes;
      case "max-iterations" -> "Not converged: stopped after " + passes;
      case "failed" -> "Failed after " + passes;
      default -> summary.passes() == 0 ? "Not solved yet" : "Unfinished after " + passes;
    };
  }

  private static String reason(Summary summary) {
    String lead =
        summary.status().equals("unfinished")
            ? "There is no catalogue yet: "
            : "It stopped because ";
    return lead + summary.reason() + (summary.reason().endsWith(".") ? "" : ".");
  }

  private static String accuracy(Summary summary) {
    List<String> sentences = new ArrayList<>();
    Double error = summary.rmsErrorUas().get("parallax");
    Double formal = summary.rmsFormalErrorUas().get("parallax");
    if (formal != null && summary.byMagnitude().isEmpty()) {
      sentences.add(
          error == null
              ? "The parallaxes have a formal error of %s µas RMS; their true errors are unknown."
                  .formatted(brief(formal))
              : "The parallaxes are %s µas RMS from the truth, against a formal error of %s µas."
                  .formatted(brief(error), brief(formal)));
    }
    if (error == null && !summary.byMagnitude().isEmpty()) {
      sentences.add("The true errors are unknown.");
    }
    Summary.Shared shared = summary.shared();
    if (shared != null) {
      sentences.add(
          "Errors that all sources share: " + shared.describe().replace("uas", "µas") + ".");
    }
    if (!summary.converged() && Double.isFinite(summary.truncationEstimateUas())) {
      sentences.add(
          "More passes would move them by an estimated %s µas."
              .formatted(brief(summary.truncationEstimateUas())));
    }
    if (summary.dof() > 0) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "χ² per degree of freedom is %.3f, where 1 is a good fit.",
              summary.chi2() / (double) summary.dof()));
    }
    return String.join(" ", sentences);
  }
}
