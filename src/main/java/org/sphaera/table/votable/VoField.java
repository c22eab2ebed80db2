package org.sphaera.table.votable;

import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Heading;

/**
 * A FIELD of a VOTable, and the meaning of its TABLEDATA cells.
 *
 * @param arraysize as in the file, such as "10" or "2x*"; empty for a scalar
 * @param nullValue the integer that stands for a missing one; empty if there is none
 * @param ref the ID of its COOSYS or TIMESYS; empty if it names none
 */
record VoField(Heading heading, String datatype, String arraysize, String nullValue, String ref) {

  /** Reads the FIELD that has just begun. */
  static VoField read(XmlCursor xml) throws IOException {
    String name = xml.attribute("name").isEmpty() ? xml.attribute("ID") : xml.attribute("name");
    String unit = xml.attribute("unit");
    String datatype = xml.attribute("datatype");
    String arraysize = xml.attribute("arraysize");
    String ref = xml.attribute("ref");
    String ucd = xml.attribute("ucd");
    String description = "";
    String nullValue = "";
    while (xml.nextWithin("FIELD")) {
      if (xml.is("DESCRIPTION")) {
        description = xml.text();
      } else if (xml.is("VALUES")) {
        nullValue = xml.attribute("null");
      }
    }
    Heading heading = Heading.described(name, unit, description).with(Heading.Fact.UCD, ucd);
    return new VoField(heading, datatype, arraysize, nullValue, ref);
  }

  boolean isText() {
    return datatype.equals("char") || datatype.equals("unicodeChar");
  }

  boolean isScalar() {
    return arraysize.isEmpty() || arraysize.equals("1");
  }

  boolean isVariable() {
    return arraysize.endsWith("*");
  }

  /** The product of the fixed dimensions. */
  long fixedSize() {
    return isScalar()
        ? 1
        : Stream.of(arraysize.split("x"))
            .filter(size -> !size.endsWith("*"))
            .mapToLong(Long::parseLong)
            .reduce(1, Math::multiplyExact);
  }

  /** The value in a TD. Numbers stay text, so that a bad one is reported as in any text table. */
  @Nullable Object parse(String text) {
    if (isText() || isScalar() || text.isEmpty()) {
      return orNull(text);
    }
    String[] elements =
        datatype.equals("bit") ? text.replaceAll("\\s", "").split("") : text.split("\\s+");
    return Stream.of(elements).map(this::orNull).toList();
  }

  /** The value, unless it is one that marks a missing value. */
  @Nullable Object orNull(Object value) {
    boolean missing =
        (!nullValue.isEmpty() && nullValue.equals(value.toString()))
            || (datatype.equals("boolean") && value.equals("?"));
    return missing ? null : value;
  }
}
