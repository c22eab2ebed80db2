package org.sphaera.driver.session;

import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.sphaera.scheme.Iteration;

/** Who hears how a session is getting on. */
public record Audience(Consumer<String> notes, ObjDoubleConsumer<Iteration> passes) {
  public void note(String text) {
    notes.accept(text);
  }
}
