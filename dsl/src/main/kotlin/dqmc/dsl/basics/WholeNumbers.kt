@file:Suppress("INVISIBLE_REFERENCE")

package dqmc.dsl

import kotlin.internal.LowPriorityInOverloadResolution

// As in Python, these take whole numbers too. For a Double, kotlin.math's own come first.
@LowPriorityInOverloadResolution public fun sqrt(number: Number): Double = Math.sqrt(number.toDouble())

@LowPriorityInOverloadResolution public fun exp(number: Number): Double = Math.exp(number.toDouble())

@LowPriorityInOverloadResolution public fun ln(number: Number): Double = Math.log(number.toDouble())

@LowPriorityInOverloadResolution public fun log10(number: Number): Double = Math.log10(number.toDouble())

@LowPriorityInOverloadResolution public fun sin(number: Number): Double = Math.sin(number.toDouble())

@LowPriorityInOverloadResolution public fun cos(number: Number): Double = Math.cos(number.toDouble())

@LowPriorityInOverloadResolution public fun tanh(number: Number): Double = Math.tanh(number.toDouble())

@LowPriorityInOverloadResolution
public fun Number.pow(exponent: Number): Double = Math.pow(toDouble(), exponent.toDouble())
