// When does G = (1 + B^M)^-1, multiplied out plainly, fail, and what do the two remedies cost?
// Accuracy is tested on free electrons, where the answer is known; the cost is that of U = 4.
import org.jetbrains.kotlinx.multik.api.linalg.*

val quick = "quick" in args
val betas = if (quick) listOf(2, 12) else listOf(2, 4, 6, 8, 12, 16, 24)

/** The density of a 4x4 lattice at mu = -0.3, from 10 beta slices and no stabilization. */
fun naiveDensity(beta: Int): Double {
    fun ring(d: Int) = (0..3).sumOf { k -> exp(0.2 * cos(k * PI / 2)) * cos(k * PI / 2 * d) } / 4
    val slice = mk.d2arrayIndices(16, 16) { i, j -> exp(-0.03) * ring(i % 4 - j % 4) * ring(i / 4 - j / 4) }
    val product = (1..<10 * beta).fold(slice) { all, _ -> all dot slice }
    val g = runCatching { mk.linalg.inv(product + mk.identity<Double>(16)) }.getOrNull() ?: return 0.0
    return 2 - (0..<16).sumOf { g[it, it] } / 8
}

val methods = mapOf("decomposition" to decomposition, "spaceTime" to spaceTime)
val errors = betas.map { b ->
    val truth = exact { lattice(4, 4); mu = -0.3; beta = b }[density].mean
    val stable = methods.values.map { method -> hubbard { lattice(4, 4); mu = -0.3; beta = b; stabilization = method; sweeps = 4 }[density].mean }
    (listOf(naiveDensity(b)) + stable).map { max(abs(it - truth), 1e-16) }
}

// One run at a time, after one that warms up the JVM.
fun cost(b: Int, method: String, length: Int) =
    hubbard { lattice(4, 4); U = 4; beta = b; stabilization = methods.getValue(method); chains = 1; warmup = 0; sweeps = length }.let { it[density]; 1000 * it.seconds / length }
methods.keys.forEach { cost(3, it, if (quick) 20 else 3000) }
val costs = betas.map { b -> methods.keys.map { cost(b, it, if (quick) 20 else 100) } }

val rows = betas.indices.map { k -> listOf(betas[k]) + errors[k].map { "%.0e".format(it) } + costs[k].map { "%.2f".format(it) } }
println(table(listOf("beta", "naive error") + methods.keys.map { "$it error" } + methods.keys.map { "$it ms/sweep" }, rows))

(listOf("naive") + methods.keys).foldIndexed(Plot.of($$"$β$", "error of the density").logY()) { k, plot, name ->
        plot.joinedPoints(name, betas, errors.map { estimate(it[k], 0) })
    }
    .save("stabilization.png")
