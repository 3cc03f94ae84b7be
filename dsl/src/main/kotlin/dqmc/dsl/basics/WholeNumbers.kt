package dqmc.dsl

// As in Python, these take whole numbers too. For a Double, kotlin.math's own come first.
@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun sqrt(number: Number): Double = Math.sqrt(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun exp(number: Number): Double = Math.exp(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun ln(number: Number): Double = Math.log(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun log10(number: Number): Double = Math.log10(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun sin(number: Number): Double = Math.sin(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun cos(number: Number): Double = Math.cos(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun tanh(number: Number): Double = Math.tanh(number.toDouble())

@Suppress("INVISIBLE_REFERENCE")
@kotlin.internal.LowPriorityInOverloadResolution
public fun Number.pow(exponent: Number): Double = Math.pow(toDouble(), exponent.toDouble())
