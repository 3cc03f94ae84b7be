package dqmc.engine.internal.term;

import static org.assertj.core.api.Assertions.assertThat;

import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SumOfSquaresTest {
  static Stream<Operator> terms() {
    Operator pairHop = Operator.step(0, 1, 0).times(Operator.step(0, 1, 1));
    Operator assisted = Operator.step(0, 0, 0).times(Operator.step(1, 2, 1));
    return Stream.of(
        Operator.spinDot(0, 1), pairHop.plus(pairHop.adjoint()), assisted.plus(assisted.adjoint()));
  }

  /**
   * Normal ordering is unique, so equal two-body parts mean equal operators up to one-body terms.
   */
  @ParameterizedTest
  @MethodSource("terms")
  void thePartsAddUpToTheTwoBodyTerm(Operator operator) {
    Predicate<Monomial> isTwoBody = monomial -> monomial.creators.length == 2;
    Polynomial twoBody = TermOperators.ordered(operator.terms()).only(isTwoBody);
    SumOfSquares parts = new SumOfSquares(twoBody, 2);
    Polynomial rest = new Polynomial().add(-1, twoBody);
    parts.squares.forEach(square -> rest.add(1, square.expanded()));
    parts.densities.forEach(
        product ->
            rest.addProduct(
                new Complex(product.strength()),
                density(product.site(), product.isSpin()),
                density(product.partner(), product.partnerIsSpin())));
    assertThat(twoBody.isEmpty()).isFalse();
    assertThat(rest.only(isTwoBody).terms().values().stream().mapToDouble(Complex::abs).sum())
        .isLessThan(1e-12);
  }

  private static Polynomial density(int site, boolean isSpin) {
    return isSpin ? Polynomial.moment(site) : Polynomial.charge(site, 2);
  }
}
