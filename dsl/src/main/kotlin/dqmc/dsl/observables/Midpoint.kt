package dqmc.dsl

import dqmc.analysis.Estimate
import dqmc.analysis.Interpolation
import dqmc.engine.internal.support.Feature
import dqmc.engine.lattice.Point
import kotlin.math.PI

private fun Reader.atHalfBeta(series: () -> TauSeries): Estimate {
    needs(Feature.THERMAL_OBSERVABLES)
    val values = series()
    val weights = Interpolation(values.grid.toDoubleArray(), if (spec.slices % 2 == 0) 2 else 4).at(spec.beta / 2)
    return weights.indices.filter { weights[it] != 0.0 }.map { values.atSlice(it) * weights[it] }.sum()
}

public val densityOfStatesEstimate: Observable<Estimate> =
    Observable("densityOfStatesEstimate", "beta G(r = 0, beta/2) / pi, the mean of A(omega) within about 2T of 0") {
        atHalfBeta { read(green.byDisplacement).at(*IntArray(lattice.dimension())) } * (spec.beta / PI)
    }

public val dcConductivityEstimate: Observable<Estimate> =
    Observable(
        "dcConductivityEstimate",
        "beta^2 Lambda(q = 0, beta/2) / pi, the mean of sigma(omega) within about 3T of 0",
    ) {
        atHalfBeta { read(currentCorrelation.inTau).at(Point.ORIGIN) } * (spec.beta * spec.beta / PI)
    }
