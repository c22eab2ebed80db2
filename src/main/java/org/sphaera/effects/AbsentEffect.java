package org.sphaera.effects;

import java.util.List;

/** A plug-in's effect as a run remembers it. It lets the results be read without the plug-in. */
public record AbsentEffect(String name, int terms, List<Parameter> parameters) implements Effect {
  /** What there is to remember of an effect. */
  public static AbsentEffect of(Effects.Member member) {
    return new AbsentEffect(
        member.name(), member.effect().terms(), List.copyOf(member.effect().parameters()));
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    throw Plugins.missing(name);
  }
}
