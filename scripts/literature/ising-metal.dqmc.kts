// Where does a transverse field melt the order of Ising spins on the square lattice?
// Without electrons, Blöte and Deng (Phys. Rev. E 66, 066110) find h = 3.04438(2).
// Electrons whose charge follows the spins help the order, as in the metals of Schattner et al. (Phys. Rev. X 6, 031028).
val quick = "quick" in args

fun scan(coupling: Double, fields: List<Double>) = (if (quick) listOf(2, 3) else listOf(4, 6, 8)).flatMap { size ->
    fields.map { h ->
        hubbard {
            lattice(size, size); isingSpins = onSites; beta = 0.5 * size; dtau = if (quick) 0.1 else 0.04; mu = 0
            add { -sum(bonds) { sigmaZ(it.from) * sigmaZ(it.to) } - parameter("h", h) * sum(sites) { sigmaX(it) } }
            add { parameter("coupling", coupling) * sum(sites) { sigmaZ(it) * (n(it) - 1) } }
            chains = 2; sweeps = if (quick) 64 else 6000
            measure(sigmaBinder)
        }
    }
}

val scans = listOf(scan(0.0, listOf(2.9, 3.0, 3.1, 3.2)), scan(1.0, listOf(3.3, 3.4, 3.5, 3.6, 3.7)))
println(scans.flatten().table(sigmaBinder))
if (!quick) scans.forEach { runs -> println(runs.crossings("h") { it[sigmaBinder] }) }

val (alone, coupled) = scans.map { it.plot(sigmaBinder, against = "h", by = "L") }
panels(alone.verticalLine(3.04438).title("without electrons"), coupled.title("coupling = 1")).save("ising-metal.png")
