package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dqmc.engine.internal.chain.BinAccumulator;
import dqmc.engine.internal.term.Counterterms;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Holstein;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Region;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every ensemble, method and kind of field must do. */
class ContractTest {
  private static final TimeGrid TIME = new TimeGrid(1.2, 12);
  private static final List<Probe> PROBES =
      List.of(
          new Probe(new Occupations(), Timing.EQUAL),
          new Probe(
              new SiteCorrelation(SiteCorrelation.Kind.CHARGE, Grouping.DISPLACEMENT),
              Timing.SLICES));

  record Case(String name, IntFunction<Simulation> ofLength) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Map<String, UnaryOperator<FermionModel>> terms() {
    return Map.of(
        "U", model -> model,
        "a flux", model -> model.withFluxQuanta(1),
        "flavors", model -> model.withFlavors(3),
        "an exchange", model -> model.withAdded(Operator.spinDot(0, 1)),
        "V",
            model ->
                FermionModel.of(
                    model.lattice(), new Hubbard(Collections.nCopies(model.sites(), 2.0), 0.4)),
        "phonons", model -> FermionModel.of(model.lattice(), new Holstein(0.5, 1)));
  }

  /** All combinations that are not refused. */
  static Stream<Case> cases() {
    Map<String, Algorithm> options =
        Map.of(
            "real",
            Algorithm.DEFAULT,
            "imaginary",
            Algorithm.DEFAULT.with(Algorithm.Channel.CHARGE),
            "corrected",
            Algorithm.DEFAULT.with(new Counterterms(0.98, 1.02, 0.01, 0, 0.2)),
            "gaussian",
            Algorithm.DEFAULT.with(Algorithm.AuxiliaryField.GAUSSIAN),
            "spaceTime",
            Algorithm.DEFAULT.with(Algorithm.Stabilization.SPACE_TIME),
            "constrained",
            Algorithm.DEFAULT.with(new Algorithm.ConstrainedPath(3, OptionalDouble.empty())));
    List<Case> all = new ArrayList<>();
    terms()
        .forEach(
            (term, change) ->
                options.forEach(
                    (option, algorithm) -> {
                      for (int electrons = 0; electrons <= 6; electrons += 6) {
                        int count = electrons;
                        boolean isWalk = algorithm.constrainedPath().isPresent();
                        IntFunction<FermionSimulation> single =
                            length -> {
                              FermionModel model = change.apply(Models.periodic(3, 1, length, 2));
                              return count == 0
                                  ? new FermionSimulation(model, TIME, algorithm, PROBES)
                                  : new FermionSimulation(
                                      model.inGroundState(count),
                                      TIME,
                                      isWalk ? algorithm : algorithm.withWindow(4).withTauSlices(2),
                                      isWalk ? PROBES.subList(0, 1) : PROBES);
                            };
                        String name =
                            String.join(", ", term, option, count == 0 ? "thermal" : "projected");
                        all.add(new Case(name, single::apply));
                        all.add(
                            new Case(
                                name + ", Renyi",
                                length ->
                                    new ReplicaSimulation(
                                        single.apply(length), new Region(List.of(0, 1)), 0, 2)));
                      }
                    }));
    options.forEach(
        (option, algorithm) -> {
          for (OptionalInt up : List.of(OptionalInt.empty(), OptionalInt.of(3))) {
            FermionModel.Numbers numbers = new FermionModel.Numbers(5, up);
            all.add(
                new Case(
                    "U, %s, canonical %s".formatted(option, numbers.counts()),
                    length ->
                        new FermionSimulation(
                            Models.periodic(3, 1, length, 2).with(numbers),
                            TIME,
                            algorithm,
                            PROBES)));
          }
        });
    return all.stream().filter(ContractTest::isTaken).sorted(Comparator.comparing(Case::name));
  }

  private static boolean isTaken(Case given) {
    try {
      return given.ofLength.apply(3).width() > 0;
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageContaining("does not support");
      return false;
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aRestoredChainGoesOnWithTheSameBits(Case given) {
    Simulation simulation = given.ofLength.apply(3);
    Chain whole = new Chain(simulation, 1, 1, 0);
    whole.run(2);
    Chain restored = new Chain(simulation, 1, 1, 0);
    restored.restore(whole.save());
    whole.run(4);
    restored.run(4);
    assertThat(restored.save()).isEqualTo(whole.save());
    assertThat(restored.result().statistics().worstDrift()).isLessThan(1e-6);
  }

  static Stream<Case> ofOneOption() {
    return cases()
        .filter(given -> given.name.startsWith("U,") || given.name.endsWith("real, thermal"));
  }

  @ParameterizedTest
  @MethodSource("ofOneOption")
  void theMemoryThatIsCountedCoversWhatAChainHolds(Case given) throws IllegalAccessException {
    Simulation simulation = given.ofLength.apply(16);
    Chain chain = new Chain(simulation, 0, 1, 0);
    chain.run(1);
    double held = arrayBytes(chain.sampler(), Collections.newSetFromMap(new IdentityHashMap<>()));
    double bins =
        simulation instanceof FermionSimulation
            ? 3.0 * Double.BYTES * BinAccumulator.MAX_BINS * simulation.width()
            : 0;
    assertThat((simulation.memory() - bins) / held).isBetween(0.8, 3.0);
  }

  /** The bytes of the arrays of doubles that can be reached from an object. */
  private static double arrayBytes(Object object, Set<Object> seen) throws IllegalAccessException {
    if (object instanceof double[] values) {
      return seen.add(values) ? (double) Double.BYTES * values.length : 0;
    }
    List<Object> parts = new ArrayList<>();
    if (object instanceof Object[] array) {
      parts.addAll(Arrays.asList(array));
    } else if (object instanceof Collection<?> collection) {
      parts.addAll(collection);
    }
    for (Class<?> type = object.getClass();
        type.getName().startsWith("dqmc.");
        type = type.getSuperclass()) {
      for (java.lang.reflect.Field field : type.getDeclaredFields()) {
        field.setAccessible(true);
        parts.add(field.get(object));
      }
    }
    double bytes = 0;
    for (Object part : seen.add(object) ? parts : List.of()) {
      bytes += part == null ? 0 : arrayBytes(part, seen);
    }
    return bytes;
  }
}
