package org.sphaera.cli;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Option;

/** How to read tables that do not explain themselves. */
final class TableOptions {
  @Option(
      names = "--column",
      paramLabel = "NAME=COLUMN",
      description = "Take NAME from this column, as in ra=MyRA or ra=MyRA:rad (docs/tables.md).")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a text table, such as windows-1252.")
  private @Nullable Charset encoding;

  ReadOptions options() {
    return new ReadOptions(columns, encoding);
  }
}
