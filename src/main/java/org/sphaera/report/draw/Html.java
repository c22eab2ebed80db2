package org.sphaera.report.draw;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.sphaera.file.SmallText;

/** An element of the page. This is the one place that writes markup, and it escapes all text. */
public final class Html {
  private static final Set<String> WITHOUT_END = Set.of("img", "link", "meta");

  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final StringBuilder content = new StringBuilder();

  private Html(String name) {
    this.name = name;
  }

  /** An element whose children are elements, lists of children, or else text. */
  public static Html tag(String name, Object... children) {
    return new Html(name).add(children);
  }

  /** A style sheet from our own resources, which alone is taken as it is. */
  public static Html style(String resource) {
    Html style = new Html("style");
    style.content.append(SmallText.resource(resource));
    return style;
  }

  /** A table that scrolls by itself on a narrow screen. The first cell of a row is its heading. */
  public static Html table(List<String> headings, List<List<String>> rows) {
    Html body = tag("tbody");
    for (List<String> row : rows) {
      Html heading = tag("th", row.get(0)).with("scope", "row");
      body.add(tag("tr", heading, each("td", row.subList(1, row.size()))));
    }
    return tag("div", tag("table", tag("thead", tag("tr", each("th", headings))), body))
        .with("class", "table");
  }

  /** An element for each text. */
  static List<Html> each(String name, List<String> texts) {
    return texts.stream().map(text -> tag(name, text)).toList();
  }

  public Html add(Object... children) {
    Arrays.stream(children).forEach(this::append);
    return this;
  }

  public Html with(String attribute, Object value) {
    attributes.append(' ').append(attribute).append("=\"").append(escape(value)).append('"');
    return this;
  }

  @Override
  public String toString() {
    String start = "<" + name + attributes + ">";
    return WITHOUT_END.contains(name) ? start : start + content + "</" + name + ">";
  }

  private void append(Object child) {
    if (child instanceof List<?> children) {
      children.forEach(this::append);
    } else {
      content.append(child instanceof Html ? child : escape(child));
    }
  }

  private static String escape(Object text) {
    return text.toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
