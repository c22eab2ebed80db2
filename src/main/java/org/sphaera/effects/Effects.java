package org.sphaera.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sphaera.mission.Observations;

/** Several effects, with their parameters laid end to end in one vector. */
public final class Effects {
  /**
   * Each mode costs a vector as long as the attitude, so later globals are left to the diagonal.
   * Those that nearly cancel come first: gamma, and the basic angle's low cosines.
   */
  private static final int MAX_MODES = 15;

  private final List<Effect> members;
  private final int[] offsets;
  private final int[] terms;
  private final List<Effect.Parameter> parameters = new ArrayList<>();
  private final List<int[]> constraints = new ArrayList<>();
  private final List<double[]> modes = new ArrayList<>();

  public Effects(List<Effect> members) {
    this.members = List.copyOf(members);
    offsets = new int[members.size()];
    terms = members.stream().mapToInt(Effect::terms).toArray();
    for (int i = 0; i < offsets.length; i++) {
      int offset = parameters.size();
      offsets[i] = offset;
      parameters.addAll(members.get(i).parameters());
      for (int[] set : members.get(i).constraints()) {
        constraints.add(Arrays.stream(set).map(index -> index + offset).toArray());
      }
    }
    for (int i = 0; i < offsets.length; i++) {
      for (double[] shares : members.get(i).modes()) {
        addMode(offsets[i], shares);
      }
    }
    for (int i = 0; i < size(); i++) {
      if (parameter(i).global()) {
        addMode(i, new double[] {1});
      }
    }
  }

  private void addMode(int offset, double[] shares) {
    if (modes.size() < MAX_MODES) {
      double[] mode = new double[size()];
      System.arraycopy(shares, 0, mode, offset, shares.length);
      modes.add(mode);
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

  /** The members' {@link Effect#modes} and then the globals, with a share for every parameter. */
  public List<double[]> modes() {
    return List.copyOf(modes);
  }

  /** See {@link Effect#check}. */
  public void check(String source, Observations measurements) {
    members.forEach(member -> member.check(source, measurements));
  }

  List<Effect> members() {
    return members;
  }

  int terms(int member) {
    return terms[member];
  }

  /** Whether measurements differ in which of a member's parameters they depend on. */
  boolean local(int member) {
    return terms[member]
        < (member + 1 < offsets.length ? offsets[member + 1] : size()) - offsets[member];
  }

  int offset(int member) {
    return offsets[member];
  }
}
