package org.sphaera.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Several effects, with their parameters laid end to end in one vector. */
public final class Effects {
  private final List<Effect> members;
  private final int[] offsets;
  private final List<Effect.Parameter> parameters = new ArrayList<>();
  private final List<int[]> constraints = new ArrayList<>();

  public Effects(List<Effect> members) {
    this.members = List.copyOf(members);
    offsets = new int[members.size()];
    for (int i = 0; i < offsets.length; i++) {
      int offset = parameters.size();
      offsets[i] = offset;
      parameters.addAll(members.get(i).parameters());
      for (int[] set : members.get(i).constraints()) {
        constraints.add(Arrays.stream(set).map(index -> index + offset).toArray());
      }
    }
  }

  public int size() {
    return parameters.size();
  }

  public Effect.Parameter parameter(int index) {
    return parameters.get(index);
  }

  /** The sets of parameters that each sum to zero. */
  public List<int[]> constraints() {
    return List.copyOf(constraints);
  }

  List<Effect> members() {
    return members;
  }

  int offset(int member) {
    return offsets[member];
  }
}
