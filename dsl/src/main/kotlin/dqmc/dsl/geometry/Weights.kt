package dqmc.dsl

import kotlin.math.cos
import kotlin.math.sin

/** The complex factors of a sum over raw averages. Most sums never ask for the imaginary parts. */
internal class Weights(val real: DoubleArray, imaginary: () -> DoubleArray) {
    val imaginary: DoubleArray by lazy(imaginary)

    companion object {
        fun polar(magnitudes: DoubleArray, angle: (Int) -> Double): Weights {
            fun part(wave: (Double) -> Double) =
                DoubleArray(magnitudes.size) { if (magnitudes[it] == 0.0) 0.0 else magnitudes[it] * wave(angle(it)) }
            return Weights(part(::cos)) { part(::sin) }
        }
    }
}
