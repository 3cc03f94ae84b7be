package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.spec.QuantitySpec

/**
 * [size] raw averages at each point in time or frequency. A sum of them is its real part, unless the channel
 * [isImaginary].
 *
 * @param isComplex whether the averages have imaginary parts
 */
internal class Channel(
    val quantity: QuantitySpec,
    val size: Int,
    private val isComplex: Boolean,
    private val isImaginary: Boolean,
    private val read: (point: Int, first: Int, weights: DoubleArray, imaginary: Boolean) -> Estimate,
) {
    fun part(weights: DoubleArray, point: Int, first: Int, imaginary: Boolean): Estimate =
        if (imaginary && !isComplex) Estimate.exact(0.0) else read(point, first, weights, imaginary)

    fun sum(weights: DoubleArray, point: Int = 0, first: Int = 0): Estimate = part(weights, point, first, isImaginary)

    fun sum(weights: Weights, point: Int = 0, imaginary: Boolean = isImaginary): Estimate {
        val direct = part(weights.real, point, 0, imaginary)
        return when {
            imaginary -> direct + part(weights.imaginary, point, 0, false)
            isComplex -> direct - part(weights.imaginary, point, 0, true)
            else -> direct
        }
    }

    /** What a real part leaves out; nothing beside an imaginary one. */
    fun rest(weights: Weights, point: Int): Estimate =
        if (isImaginary) Estimate.exact(0.0) else sum(weights, point, imaginary = true)

    fun total(point: Int = 0): Estimate = sum(DoubleArray(size) { 1.0 }, point)

    fun entry(index: Int, point: Int = 0): Estimate = sum(doubleArrayOf(1.0), point, index)

    /** A channel of the same kind with other averages. */
    fun replaced(read: (point: Int, first: Int, weights: DoubleArray, imaginary: Boolean) -> Estimate): Channel =
        Channel(quantity, size, isComplex, isImaginary, read)
}
