package dqmc.dsl

import dqmc.analysis.Estimate

/** An estimate that is independent of all others, such as a published value. */
public fun estimate(mean: Number, error: Number): Estimate = Estimate.of(mean.toDouble(), error.toDouble())

public operator fun Estimate.plus(number: Number): Estimate = plus(number.toDouble())

public operator fun Estimate.minus(number: Number): Estimate = minus(number.toDouble())

public operator fun Estimate.times(number: Number): Estimate = times(number.toDouble())

public operator fun Estimate.div(number: Number): Estimate = div(number.toDouble())

public operator fun Number.plus(estimate: Estimate): Estimate = estimate + this

public operator fun Number.minus(estimate: Estimate): Estimate = Estimate.exact(toDouble()) - estimate

public operator fun Number.times(estimate: Estimate): Estimate = estimate * this

public operator fun Number.div(estimate: Estimate): Estimate = Estimate.exact(toDouble()) / estimate

public fun Estimate.pow(exponent: Number): Estimate = pow(exponent.toDouble())

public fun sqrt(estimate: Estimate): Estimate = estimate.sqrt()

public fun exp(estimate: Estimate): Estimate = estimate.exp()

public fun ln(estimate: Estimate): Estimate = estimate.log()

public fun log10(estimate: Estimate): Estimate = estimate.map(Math::log10)

public fun abs(estimate: Estimate): Estimate = estimate.abs()

public fun sin(estimate: Estimate): Estimate = estimate.map(Math::sin)

public fun cos(estimate: Estimate): Estimate = estimate.map(Math::cos)

public fun tanh(estimate: Estimate): Estimate = estimate.map(Math::tanh)

public fun Iterable<Estimate>.sum(): Estimate = Estimate.sum(toList())

public fun Iterable<Estimate>.average(): Estimate = toList().let { it.sum() / it.size }

// Settings take any Number, which has no arithmetic of its own; these make `mu = U / 2` work.

public operator fun Number.plus(other: Number): Double = toDouble() + other.toDouble()

public operator fun Number.minus(other: Number): Double = toDouble() - other.toDouble()

public operator fun Number.times(other: Number): Double = toDouble() * other.toDouble()

public operator fun Number.div(other: Number): Double = toDouble() / other.toDouble()

public operator fun Number.unaryMinus(): Double = -toDouble()
