// Compiled programs know the functions of Scaling.kt and Order.kt by one class.
@file:JvmName("ScalingKt")
@file:JvmMultifileClass

package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.internal.manual.Topic
import dqmc.analysis.scaling.Collapse
import dqmc.analysis.scaling.Crossings
import dqmc.analysis.scaling.SizePoint
import dqmc.analysis.scaling.Variables
import dqmc.analysis.table.DataTable

private class Scaled(val points: List<SizePoint>, val variables: Variables)

private fun DataTable.points(size: String, x: String, y: String, error: String?): Scaled {
    val (sizes, controls) = listOf(this[size], this[x])
    val values = if (error == null) estimates(y) else estimates(y, error)
    return Scaled(
        values.mapIndexed { row, value -> SizePoint(sizes[row], controls[row], value) },
        Variables(Symbols.column(x), Symbols.column(y)),
    )
}

private fun <S : Solution> Iterable<S>.points(x: String, value: (S) -> Estimate): Scaled {
    warnOfMixedSteps()
    val points = map { SizePoint(it.linearSize, it.parameter(x), value(it)) }
    return Scaled(points, Variables(Symbols.parameter(x), toList().labelOf(points.map { it.y() })))
}

private fun Scaled.crossed() = Crossings.of(points, variables).checked()

// A late warning quotes the first line of its subject, and may be about any of the crossings.
private fun Crossings.checked() = apply {
    "$this".lines().take(all.size).joinToString("; ").warning("crossings", Topic.CROSSINGS_AND_COLLAPSES) { warnings }
}

private fun Collapse.checked(what: String) = warning(what, Topic.CROSSINGS_AND_COLLAPSES) { warnings }

private fun powerLaw(data: Scaled, critical: Number?, nu: Number?, exponent: Number?) =
    Collapse.of(data.points, critical?.toDouble(), nu?.toDouble(), exponent?.toDouble(), data.variables)
        .checked("collapse")

private fun essential(data: Scaled, critical: Number?, exponent: Number?) =
    Collapse.kosterlitzThouless(data.points, critical?.toDouble(), null, exponent?.toDouble(), data.variables)
        .checked("kosterlitzThouless")

/**
 * y = L^exponent f((x − critical) L^{1/ν}), for the named columns. What is not given is fitted. Example:
 * `runs.collapse("beta") { it[chargeStructure].at(PI, PI) }.let { listOf(it.nu, it.exponent, it.gamma) }`
 */
public fun collapse(
    table: DataTable,
    size: String,
    x: String,
    y: String,
    error: String? = null,
    critical: Number? = null,
    nu: Number? = null,
    exponent: Number? = null,
): Collapse = powerLaw(table.points(size, x, y, error), critical, nu, exponent)

/** Collapses a value of runs of several sizes onto one curve, against their parameter [x]. */
public fun <S : Solution> Iterable<S>.collapse(
    x: String,
    critical: Number? = null,
    nu: Number? = null,
    exponent: Number? = null,
    value: (S) -> Estimate,
): Collapse = powerLaw(points(x, value), critical, nu, exponent)

/**
 * y = L^exponent f(L e^{−A/√|x − critical|}), for points on the disordered side. Example: `runs.kosterlitzThouless("T")
 * { it[pairing(sWave)] }.critical`
 */
public fun kosterlitzThouless(
    table: DataTable,
    size: String,
    x: String,
    y: String,
    error: String? = null,
    critical: Number? = null,
    exponent: Number? = 1.75,
): Collapse = essential(table.points(size, x, y, error), critical, exponent)

public fun <S : Solution> Iterable<S>.kosterlitzThouless(
    x: String,
    critical: Number? = null,
    exponent: Number? = 1.75,
    value: (S) -> Estimate,
): Collapse = essential(points(x, value), critical, exponent)

/**
 * Where the curve of each size crosses that of the next. Example: `runs.crossings("U") {
 * it[spinStructure].correlationRatio() }.let { it.critical to it.all }`
 */
public fun crossings(table: DataTable, size: String, x: String, y: String, error: String? = null): Crossings =
    table.points(size, x, y, error).crossed()

public fun <S : Solution> Iterable<S>.crossings(x: String, value: (S) -> Estimate): Crossings =
    points(x, value).crossed()

/**
 * Where the stiffness [y] of each size meets 2T/π, with the temperature in [x]. Example:
 * `runs.universalJump().critical`
 */
public fun universalJump(table: DataTable, size: String, x: String, y: String, error: String? = null): Crossings =
    Crossings.universalJump(table.points(size, x, y, error).points).checked()

/**
 * Where the stiffness of each size meets 2T/π, for runs that measured [superfluidWeight]. The stiffness is a quarter of
 * it, for each unit of area.
 */
public fun Iterable<Solution>.universalJump(): Crossings =
    Crossings.universalJump(
            points("temperature") { run ->
                    val lattice = run.spec.lattice.built
                    ensure(lattice.dimension() == 2) {
                        "universalJump needs a lattice of two directions, not ${run.spec.lattice}"
                    }
                    val (a, b) = lattice.unitCell().vectors()
                    run[superfluidWeight] * (lattice.orbitals() / kotlin.math.abs(a.x() * b.y() - a.y() * b.x()) / 4)
                }
                .points
        )
        .checked()
