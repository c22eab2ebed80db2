package org.sphaera.driver.session;

import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.ObjDoubleConsumer;
import org.sphaera.scheme.Iteration;

/** Who hears how a session is getting on. */
public record Audience(Consumer<String> notes, ObjDoubleConsumer<Iteration> passes, Stages stages) {
  /** Hears of a stage as it begins, and returns what ends it. */
  @FunctionalInterface
  public interface Stages {
    Runnable begin(String title, int total, IntSupplier done);
  }

  public void note(String text) {
    notes.accept(text);
  }
}
