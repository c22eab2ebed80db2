package org.sphaera.mission;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.sphaera.api.Api;

/** The times at which nothing is observed. Immutable. */
@Api
public final class Gaps {
  public static final Gaps NONE = new Gaps(List.of());

  private final List<Interval> intervals;

  private Gaps(List<Interval> intervals) {
    this.intervals = List.copyOf(intervals);
  }

  /** The union of intervals, which may come in any order, touch, overlap or be empty. */
  public static Gaps of(Collection<Interval> intervals) {
    List<Interval> sorted =
        intervals.stream()
            .filter(interval -> interval.start() < interval.end())
            .sorted(Comparator.comparingLong(Interval::start))
            .toList();
    List<Interval> merged = new ArrayList<>();
    for (Interval next : sorted) {
      int last = merged.size() - 1;
      if (last < 0 || merged.get(last).end() < next.start()) {
        merged.add(next);
      } else if (merged.get(last).end() < next.end()) {
        merged.set(last, new Interval(merged.get(last).start(), next.end()));
      }
    }
    return new Gaps(merged);
  }

  /** Whether any instant from {@code start} up to, but without, {@code end} lies in a gap. */
  public boolean overlaps(long start, long end) {
    // Only the first gap that ends after the start can decide.
    int low = 0;
    int high = intervals.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (intervals.get(middle).end() <= start) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < intervals.size() && intervals.get(low).overlaps(start, end);
  }

  /** The gaps in order of time; none is empty, and no two touch. */
  public List<Interval> intervals() {
    return intervals;
  }
}
