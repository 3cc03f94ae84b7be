package dqmc.dsl

import org.jetbrains.kotlinx.multik.ndarray.data.DN
import org.jetbrains.kotlinx.multik.ndarray.data.NDArray
import org.jetbrains.kotlinx.multik.ndarray.data.get

// A table's rank is known only when the script runs, and multik indexes such arrays from rank 4 only.

public operator fun NDArray<Double, DN>.get(i: Int): Double = element(i)

public operator fun NDArray<Double, DN>.get(i: Int, j: Int): Double = element(i, j)

public operator fun NDArray<Double, DN>.get(i: Int, j: Int, k: Int): Double = element(i, j, k)

private fun NDArray<Double, DN>.element(vararg index: Int): Double {
    ensure(index.size == shape.size && index.indices.all { index[it] in 0..<shape[it] }) {
        "the index ${index.toList()} does not fit an array of the shape ${shape.toList()}"
    }
    return this[index]
}

internal fun Iterable<Number>.toDoubles(): DoubleArray = map { it.toDouble() }.toDoubleArray()

/** All indices of an array, the last fastest. */
internal fun indices(shape: List<Int>): List<List<Int>> =
    shape.fold(listOf(emptyList())) { starts, length -> starts.flatMap { start -> List(length) { start + it } } }
