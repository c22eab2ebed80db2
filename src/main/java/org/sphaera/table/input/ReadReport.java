package org.sphaera.table.input;

import java.util.List;

/**
 * What became of a table's rows.
 *
 * @param rows the data rows in the table, skipped ones included
 * @param skipped the rows that could not be used
 * @param completed the rows that were used with a default in place of a missing value
 * @param notes whole sentences for the user, on all that was skipped, completed or assumed
 */
public record ReadReport(long rows, long skipped, long completed, List<String> notes) {
  public ReadReport {
    notes = List.copyOf(notes);
  }
}
