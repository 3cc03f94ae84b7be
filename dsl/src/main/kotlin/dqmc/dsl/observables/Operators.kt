package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.engine.model.Operator
import dqmc.engine.model.Spin
import dqmc.engine.observable.Timing
import dqmc.spec.Measurement
import dqmc.spec.OperatorSpec
import dqmc.spec.QuantitySpec
import dqmc.spec.dependsOnGauge

/** Fermion operators on numbered sites, with `+`, `-` and `*`. */
public class OperatorScope internal constructor() {
    public fun c(site: Int, spin: Spin): Operator = Operator.c(site, spin)

    public fun cDag(site: Int, spin: Spin): Operator = Operator.cDag(site, spin)

    public fun n(site: Int, spin: Spin): Operator = Operator.n(site, spin)

    /** n↑ + n↓. */
    public fun n(site: Int): Operator = Operator.n(site)

    /** (n↑ − n↓)/2. */
    public fun spinZ(site: Int): Operator = Operator.spinZ(site)

    /** S_i · S_j. */
    public fun spinDot(i: Int, j: Int): Operator = Operator.spinDot(i, j)

    public fun <T> sum(items: Iterable<T>, term: (T) -> Operator): Operator = Operator.sum(items.map(term))

    public operator fun Operator.unaryMinus(): Operator = times(-1.0)

    public operator fun Operator.times(factor: Number): Operator =
        factor.toComplex().let { times(it.real, it.imaginary) }

    public operator fun Operator.div(divisor: Number): Operator =
        if (divisor is ComplexNumber) this * (1.0 / divisor) else times(1 / divisor.toDouble())

    public operator fun Operator.plus(constant: Number): Operator = plus(Operator.ONE * constant)

    public operator fun Operator.minus(constant: Number): Operator = minus(Operator.ONE * constant)

    public operator fun Number.times(operator: Operator): Operator = operator * this

    public operator fun Number.plus(operator: Operator): Operator = operator + this

    public operator fun Number.minus(operator: Operator): Operator = -operator + this
}

/** The Hermitian conjugate. */
public fun dagger(operator: Operator): Operator = operator.adjoint()

/** The expectation value of the user's own operator. */
public class OperatorObservable
internal constructor(internal val operator: OperatorSpec, internal val averaged: Boolean) :
    Observable<Estimate>(
        Recipe(operator.name, "the expectation value of an operator", isLinear = true) {
            operators(QuantitySpec.Operators(operator, null, averaged), Timing.EQUAL).total()
        }
    )

/** Any polynomial in fermion operators. If [averaged], over all translations that keep it on the lattice. */
public fun observable(
    name: String,
    averaged: Boolean = false,
    operator: OperatorScope.() -> Operator,
): OperatorObservable = OperatorObservable(OperatorSpec(name, explaining { OperatorScope().operator() }), averaged)

private fun Reader.product(a: OperatorObservable, b: OperatorObservable, timing: Timing): Channel {
    ensure(a.averaged == b.averaged) {
        "$observable moves both operators together, so give $a and $b the same value of averaged"
    }
    return operators(QuantitySpec.Operators(a.operator, b.operator, a.averaged), timing)
}

private fun Reader.operators(quantity: QuantitySpec.Operators, timing: Timing): Channel {
    ensure(!quantity.averaged || !spec.dependsOnGauge(quantity)) {
        "$observable depends on the gauge of fluxQuanta, so it cannot be averaged over translations; sum the bonds with their phases yourself"
    }
    return channel(Measurement(quantity, timing))
}

/** ⟨A(τ) B(0)⟩, not connected. Averaged operators are translated together. */
public fun correlation(a: OperatorObservable, b: OperatorObservable): Observable<TauSeries> =
    Observable(
        Recipe("correlation($a, $b)", "<A(tau) B(0)>", isLinear = true) {
            TauSeries(
                spec,
                fermionic = a.operator.factors.all { it.size % 2 == 1 },
                isDiagonal = a.operator.orbitals() == b.operator.orbitals(),
                product(a, b, Timing.SLICES)::total,
            )
        }
    )

/** The integral of [correlation] over τ. */
public fun susceptibility(a: OperatorObservable, b: OperatorObservable): Observable<Estimate> =
    Observable(
        Recipe("susceptibility($a, $b)", "the integral over tau of <A(tau) B(0)>", isLinear = true) {
            product(a, b, Timing.INTEGRAL).total()
        }
    )
