package org.sphaera.cli;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** How to read tables that do not explain themselves. */
class TableOptions {
  /** The kinds of table that each option or parameter of a command names. */
  private static final Map<String, TableKind> NAMED =
      Map.of(
          "--catalogue",
          TableKind.CATALOGUE,
          "--gaps",
          TableKind.GAPS,
          "--observations",
          TableKind.OBSERVATIONS,
          "--add-observations",
          TableKind.OBSERVATIONS,
          "--attitude",
          TableKind.ATTITUDE,
          "--epoch-astrometry",
          TableKind.EPOCH_ASTROMETRY,
          "--sources",
          TableKind.SOURCE_IDS,
          "fit",
          TableKind.EPOCH_ASTROMETRY,
          "compare",
          TableKind.CATALOGUE,
          "mock",
          TableKind.WOBBLES);

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private final Set<String> warned = new HashSet<>();

  @Option(
      names = "--column",
      paramLabel = "NAME=COLUMN",
      description =
          "Take NAME from this column, as in ra=MyRA or ra=MyRA:rad; NAME=none ignores it (docs/tables.md).")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a text table, such as windows-1252.")
  private @Nullable Charset encoding;

  /** The options. Those that no table of this command has a use for get a warning. */
  ReadOptions options() {
    ReadOptions options = new ReadOptions(columns, encoding);
    columns.forEach(
        (name, column) -> {
          if (Stream.of(TableKind.values())
              .noneMatch(kind -> kind.hasColumn(name) && reads(kind))) {
            warnUnused(
                "--column " + name + "=" + column, "the command reads no table that has " + name);
          }
        });
    return options;
  }

  final void warnUnused(String option, String reason) {
    if (warned.add(option)) {
      command
          .commandLine()
          .getErr()
          .println("Warning: " + option + " is not used: " + reason + ".");
    }
  }

  /** Whether the command, as it was typed, reads or may read a table of this kind. */
  final boolean reads(TableKind kind) {
    ParseResult typed = command.commandLine().getParseResult();
    Stream<String> words =
        Stream.concat(
            Stream.of(command.name()),
            typed.matchedOptions().stream().map(OptionSpec::longestName));
    if (words.anyMatch(word -> NAMED.get(word) == kind)) {
      return true;
    }
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof ScenarioOptions scenario) {
        return scenario.names(kind);
      }
    }
    // Settings that are not at hand here may name a prior catalogue, or for a study any table.
    return command.name().equals("study")
        || (kind == TableKind.PRIOR && command.name().equals("compare"))
        || (kind == TableKind.PRIOR && maySet("prior.catalogue", typed))
        || (kind == TableKind.SERIES
            && (maySet("series.", typed) || command.name().equals("reprocess")));
  }

  private static boolean maySet(String key, ParseResult typed) {
    return typed.hasMatchedOption("--scenario")
        || typed.originalArgs().stream().anyMatch(word -> word.contains(key));
  }
}
