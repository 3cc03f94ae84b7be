package dqmc.engine.internal.estimator;

import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.term.Monomial;
import dqmc.engine.internal.term.PointGroup;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.lattice.Displacements;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Offset;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.observable.Quantity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The averages of many operators that differ mostly in where they act. A shape is an operator on
 * the sites 0, 1, …, and a row puts it on sites of the lattice. Immutable.
 */
public final class OperatorTable implements Quantity {
  /** Its sites ascend. Those that its shape leaves alone must also stay on the lattice. */
  public record Row(int shape, List<Integer> sites) {}

  public final List<Operator> shapes;
  public final List<Row> rows;

  /**
   * Whether each row is averaged over all translations that keep it on the lattice. It must then
   * keep the charge of each site, unless the edges are periodic or open.
   */
  public final boolean averaged;

  private final int hash;
  private final boolean isComplex;

  public OperatorTable(List<Operator> shapes, List<Row> rows, boolean averaged) {
    this.shapes = List.copyOf(shapes);
    this.rows = List.copyOf(rows);
    this.averaged = averaged;
    hash = Objects.hash(shapes, rows, averaged);
    isComplex = shapes.stream().anyMatch(Operator::isComplex);
  }

  /** Collects operators, and gives equal ones one row. */
  public static final class Builder {
    private final List<Operator> shapes = new ArrayList<>();
    private final Map<Operator, Integer> asWritten = new HashMap<>();
    private final Map<Map<Monomial, Complex>, Integer> ordered = new HashMap<>();
    private final Map<Row, Integer> rows = new LinkedHashMap<>();

    /**
     * The row of an operator, whose translations must also keep the {@code anchors} on the lattice.
     */
    public int add(Operator operator, Collection<Integer> anchors) {
      Set<Integer> all = new TreeSet<>(anchors);
      operator.terms().forEach(term -> term.factors().forEach(factor -> all.add(factor.site())));
      List<Integer> sites = List.copyOf(all);
      int shape = asWritten.computeIfAbsent(moved(operator, sites::indexOf), this::shapeOf);
      return rows.computeIfAbsent(new Row(shape, sites), row -> rows.size());
    }

    private int shapeOf(Operator written) {
      Polynomial normal = TermOperators.ordered(written.terms());
      return ordered.computeIfAbsent(
          normal.terms(),
          terms -> {
            shapes.add(written);
            return shapes.size() - 1;
          });
    }

    public OperatorTable build(boolean averaged) {
      return new OperatorTable(shapes, List.copyOf(rows.keySet()), averaged);
    }
  }

  private static Operator moved(Operator operator, IntUnaryOperator site) {
    List<Operator.Term> terms = new ArrayList<>();
    for (Operator.Term term : operator.terms()) {
      List<Operator.Factor> factors = new ArrayList<>();
      term.factors()
          .forEach(
              f ->
                  factors.add(
                      new Operator.Factor(site.applyAsInt(f.site()), f.flavor(), f.creates())));
      terms.add(new Operator.Term(term.coefficient(), term.imaginary(), factors));
    }
    return new Operator(terms);
  }

  /** The translations over which rows are averaged, where they keep them on the lattice. */
  List<Offset> translations(Lattice lattice) {
    return averaged ? new Displacements(lattice, 1).translations() : List.of(Offset.ZERO);
  }

  /**
   * For each rotation or reflection that keeps the Hamiltonian, the row that has the same average
   * as each row. That is the row itself where the table lacks its image.
   */
  public List<int[]> images(FermionModel model) {
    Lattice lattice = model.lattice();
    if (!averaged || !IntStream.range(0, lattice.dimension()).allMatch(lattice::repeats)) {
      return List.of(IntStream.range(0, rows.size()).toArray());
    }
    Builder known = new Builder();
    shapes.forEach(known::shapeOf);
    Map<Row, Integer> places = new HashMap<>();
    IntStream.range(0, rows.size()).forEach(k -> places.put(rows.get(k), k));
    Map<Row, Integer> turnedShapes = new HashMap<>();
    List<int[]> images = new ArrayList<>();
    for (int[] symmetry : PointGroup.of(lattice)) {
      int[] image = new int[model.hamiltonian().isInvariant(symmetry, false) ? rows.size() : 0];
      for (int k = 0; k < image.length; k++) {
        List<Integer> turned = rows.get(k).sites.stream().map(site -> symmetry[site]).toList();
        List<Integer> sites = turned.stream().sorted().toList();
        int shape =
            turnedShapes.computeIfAbsent(
                new Row(rows.get(k).shape, turned.stream().map(sites::indexOf).toList()),
                slots -> known.shapeOf(moved(shapes.get(slots.shape), slots.sites::get)));
        image[k] = places.getOrDefault(new Row(shape, sites), k);
      }
      images.add(image);
    }
    return images.stream().filter(image -> image.length > 0).toList();
  }

  @Override
  public int size(FermionModel model) {
    return rows.size();
  }

  @Override
  public List<Part> definition(FermionModel model) {
    Lattice lattice = model.lattice();
    List<Offset> translations = translations(lattice);
    List<Part> parts = new ArrayList<>();
    for (int k = 0; k < rows.size(); k++) {
      Row row = rows.get(k);
      Operator placed = moved(shapes.get(row.shape), row.sites::get);
      List<Offset> steps =
          translations.stream()
              .filter(
                  step ->
                      row.sites.stream()
                          .allMatch(i -> lattice.site(lattice.cell(i).plus(step), 0) >= 0))
              .toList();
      for (Offset step : steps) {
        Operator moved = placed.translated(lattice, step, model.kinetic().phases).orElseThrow();
        parts.add(new Part(k, 1.0 / steps.size(), moved, Operator.ONE));
      }
    }
    return parts;
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return isComplex || model.isComplex();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof OperatorTable table
            && hash == table.hash
            && averaged == table.averaged
            && shapes.equals(table.shapes)
            && rows.equals(table.rows));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
