package org.sphaera.effects;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sphaera.error.BadInputException;

/** Several effects, with their parameters laid end to end in one vector. */
public final class Effects {
  public static final Effects NONE = new Effects(List.of());

  /**
   * In uas. The squares of larger partial derivatives would not fit the packed operator's floats.
   */
  static final double LARGEST_PARTIAL = 1e18;

  private static final int MAX_PARAMETERS = 2_000_000;

  /**
   * Each mode costs a vector as long as the attitude, so later globals are left to the effects' own
   * block. Those that nearly cancel come first: gamma, and the basic angle's low cosines.
   */
  private static final int MAX_MODES = 15;

  private final List<Member> members;
  private final List<List<Effect.Parameter>> parameters;
  private final int[] offsets;
  private final int[] terms;
  private final List<Integer> globals = new ArrayList<>();
  private final List<int[]> constraints = new ArrayList<>();
  private final List<double[]> modes = new ArrayList<>();
  private final int[] modeOfParameter;
  private final double[] shareInMode;

  /**
   * One of the effects.
   *
   * @param priorRms of each of its parameters about nominal; 0 for no prior
   * @param own whether it is the user's, from a table under {@code [effects]}
   */
  public record Member(String name, Effect effect, double priorRms, boolean own) {
    /** A term, from 0, as the subject of a message. */
    public String label(int term) {
      return effect instanceof DeclaredEffect declared
          ? declared.label(term)
          : "term %d of the effect %s".formatted(term + 1, name);
    }
  }

  public Effects(List<Member> members) {
    this.members = List.copyOf(members);
    parameters = members.stream().map(member -> member.effect.parameters()).toList();
    terms = members.stream().mapToInt(member -> member.effect.terms()).toArray();
    requireRoom(
        parameters.stream().mapToDouble(List::size).sum(),
        "the effects",
        "raise their granule_days, or fit fewer");
    offsets = new int[members.size() + 1];
    for (int member = 0; member < members.size(); member++) {
      int offset = offsets[member];
      offsets[member + 1] = offset + parameters.get(member).size();
      for (int[] set : members.get(member).effect.constraints()) {
        constraints.add(Arrays.stream(set).map(index -> index + offset).toArray());
      }
    }
    for (int member = 0; member < members.size(); member++) {
      if (!hasCells(member)) {
        IntStream.range(offsets[member], offsets[member + 1])
            .filter(i -> parameter(i).global())
            .forEach(globals::add);
      }
    }
    modeOfParameter = new int[size()];
    shareInMode = new double[size()];
    addModes(false);
    globals.forEach(i -> addMode(i, new double[] {1}));
    addModes(true);
  }

  private void addModes(boolean own) {
    for (int member = 0; member < members.size(); member++) {
      for (double[] shares :
          members.get(member).own == own
              ? members.get(member).effect.modes()
              : List.<double[]>of()) {
        addMode(offsets[member], shares);
      }
    }
  }

  static void requireRoom(double parameters, String what, String mend) {
    if (parameters > MAX_PARAMETERS) {
      throw new BadInputException(
          "%s would have over %,d parameters; %s".formatted(what, MAX_PARAMETERS, mend));
    }
  }

  /** A list that makes each element when asked for it: a million names are too many to keep. */
  public static <T> List<T> lazily(int size, IntFunction<T> element) {
    return new AbstractList<>() {
      @Override
      public T get(int index) {
        return element.apply(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  private void addMode(int offset, double[] shares) {
    if (modes.size() < MAX_MODES) {
      double[] mode = new double[size()];
      System.arraycopy(shares, 0, mode, offset, shares.length);
      for (int i = 0; i < shares.length; i++) {
        if (shares[i] != 0) {
          modeOfParameter[offset + i] = modes.size();
          shareInMode[offset + i] = shares[i];
        }
      }
      modes.add(mode);
    }
  }

  public int size() {
    return offsets[members.size()];
  }

  public Effect.Parameter parameter(int index) {
    int member = memberOf(index);
    return parameters.get(member).get(index - offsets[member]);
  }

  public Effect.Place place(int index) {
    int member = memberOf(index);
    return new Effect.Place(
        members.get(member).name,
        termOf(index) + 1,
        members.get(member).effect.cell(index - offsets[member]));
  }

  /** The parameters that are global. */
  public List<Integer> globals() {
    return List.copyOf(globals);
  }

  /** The weight of a parameter's prior; 0 if it has none. */
  public double priorWeight(int index) {
    double rms = members.get(memberOf(index)).priorRms;
    return rms == 0 ? 0 : 1 / (rms * rms);
  }

  /** The sets of parameters that each sum to zero. */
  public List<int[]> constraints() {
    return List.copyOf(constraints);
  }

  /** The members' {@link Effect#modes} and the globals, with a share for every parameter. */
  public List<double[]> modes() {
    return List.copyOf(modes);
  }

  /** Whether the normal matrix may be far from diagonal. */
  public boolean coupled() {
    return !members.stream().allMatch(member -> member.effect.orthogonal());
  }

  public List<Member> members() {
    return members;
  }

  public int memberOf(int parameter) {
    int member = 0;
    while (parameter >= offsets[member + 1]) {
      member++;
    }
    return member;
  }

  /** A parameter's term within its member, from 0. */
  public int termOf(int parameter) {
    int member = memberOf(parameter);
    return (parameter - offsets[member]) % terms[member];
  }

  public int terms(int member) {
    return terms[member];
  }

  /** A member's first parameter; for the one after the last, the size. */
  public int offset(int member) {
    return offsets[member];
  }

  /** Whether measurements differ in which of a member's parameters they depend on. */
  public boolean hasCells(int member) {
    return terms[member] < offsets[member + 1] - offsets[member];
  }

  /** For each parameter, the mode that it has a {@link #shareInMode} in. */
  public int[] modeOfParameter() {
    return modeOfParameter;
  }

  /** For each parameter; 0 if it is in no mode. */
  public double[] shareInMode() {
    return shareInMode;
  }

  /**
   * Whether a member's granules are so short that a term can mimic a frame; see {@code
   * MimickedFrames}.
   */
  public boolean mimicsFrames(int member) {
    return members.get(member).effect instanceof DeclaredEffect declared
        && declared.hasShortGranules();
  }

  /**
   * For a parameter of such a member, the class of sources that its cell is for, whatever the
   * granule and the CCD.
   */
  public int classOf(int parameter) {
    int member = memberOf(parameter);
    return ((DeclaredEffect) members.get(member).effect).classOf(parameter - offsets[member]);
  }
}
