package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.TimeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes the fields of one new chain. */
public final class Fields {
  private Fields() {}

  public static List<Field> of(
      Decoupling decoupling, TimeGrid time, Algorithm.AuxiliaryField kind) {
    List<Field> fields = new ArrayList<>();
    double[] u = decoupling.onSite();
    if (Arrays.stream(u).anyMatch(coupling -> coupling != 0)) {
      fields.add(
          kind == Algorithm.AuxiliaryField.DISCRETE
              ? new DiscreteField(decoupling, time)
              : new GaussianField(decoupling, time));
    }
    decoupling.squares().forEach(squares -> fields.add(new SquareField(squares, time)));
    decoupling
        .oscillator()
        .ifPresent(oscillator -> fields.add(new PhononField(oscillator, u.length, time)));
    return List.copyOf(fields);
  }
}
