package org.sphaera.report.run;

import static org.sphaera.report.draw.Html.tag;

import java.util.List;
import java.util.stream.Collectors;
import org.sphaera.report.draw.Gallery;
import org.sphaera.report.draw.Html;
import org.sphaera.report.run.Figure.Panel;

/** Sets the verdicts and the sections as one document that needs no other file. */
public record Page(List<Subject> subjects, List<Section> sections, Gallery gallery) {
  /** A second guard behind the escaping: the browser itself refuses scripts and requests. */
  private static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

  public String html() {
    String title =
        subjects.stream().map(Subject::name).distinct().collect(Collectors.joining(" beside "));
    List<Html> links =
        sections.stream().map(s -> tag("a", s.title()).with("href", "#" + s.id())).toList();
    Html verdicts = tag("div", subjects.stream().map(Verdict::of).toList()).with("id", "verdict");
    return document(
        title,
        "Sphaera report",
        comparing() ? verdicts.with("class", "grid") : verdicts,
        tag("nav", links),
        sections.stream().map(this::section).toList());
  }

  /** A whole document around some content; {@code kind} follows its title, in small letters. */
  public static String document(String title, String kind, Object... content) {
    Html head =
        tag(
            "head",
            tag("meta").with("charset", "utf-8"),
            tag("meta").with("http-equiv", "Content-Security-Policy").with("content", POLICY),
            tag("meta")
                .with("name", "viewport")
                .with("content", "width=device-width, initial-scale=1"),
            tag("title", title, " · ", kind),
            // Without an icon of its own, a browser asks for one.
            tag("link").with("rel", "icon").with("href", "data:,"),
            Html.style("report/report.css"));
    Html body =
        tag("body", tag("header", tag("h1", title, " ", tag("small", kind))), tag("main", content));
    return "<!DOCTYPE html>\n" + tag("html", head, body).with("lang", "en") + "\n";
  }

  private boolean comparing() {
    return subjects.size() > 1;
  }

  private Html section(Section section) {
    Html html = tag("section", tag("h2", section.title())).with("id", section.id());
    if (!section.lead().isEmpty()) {
      html.add(tag("p", section.lead()).with("class", "lead"));
    }
    return html.add(
        grid(section.figures().stream().map(this::figure).toList()),
        grid(section.tables().stream().map(table -> tag("div", table)).toList()));
  }

  private Html figure(Figure figure) {
    List<Html> panels = subjects.stream().map(subject -> panel(figure, subject)).toList();
    Html html =
        figure(
            figure.name(), figure.title(), figure.caption(), comparing() ? grid(panels) : panels);
    return comparing() ? html.with("class", "wide") : html;
  }

  /** Pictures above their caption. */
  public static Html figure(String name, String title, String caption, Object pictures) {
    return tag("figure", pictures, tag("figcaption", tag("b", title, ". "), caption))
        .with("id", "figure-" + name);
  }

  private Html panel(Figure figure, Subject subject) {
    return figure.panels().stream()
        .filter(panel -> panel.subject().letter().equals(subject.letter()))
        .findFirst()
        .map(panel -> image(figure, panel))
        .orElseGet(() -> tag("p", subject.titled("does not apply")).with("class", "absent"));
  }

  private Html image(Figure figure, Panel panel) {
    return gallery.image(
        figure.stem(panel),
        panel.subject().titled(figure.title()) + ": " + panel.picture().description());
  }

  /** A section without links to it. */
  public static Html section(String id, String title, String lead, Object... content) {
    return tag("section", tag("h2", title), tag("p", lead).with("class", "lead"), List.of(content))
        .with("id", id);
  }

  public static Html grid(List<Html> cells) {
    return tag("div", cells).with("class", "grid");
  }
}
