// How soon does the energy of the half-filled square lattice converge with the size, with and without twist averaging?
// At U = 4, Qin, Shi and Zhang (Phys. Rev. B 94, 085103) find -0.8603(2), and give the periodic lattices too.
val quick = "quick" in args
val published = mapOf(4 to estimate(-13.616, 0.006), 6 to estimate(-30.865, 0.009), 8 to estimate(-55.05, 0.01), 10 to estimate(-86.12, 0.04))

fun ground(size: Int, settings: HubbardBuilder.() -> Unit) = hubbard {
    lattice(size, size); U = 4; dtau = 0.125
    groundState(electrons = size * size, projection = if (quick) 1 else 8)
    chains = 1; warmup = 20
    settings()
    if (quick) sweeps = 32
}

val sizes = if (quick) listOf(2, 4, 6) else listOf(4, 6, 8, 10)
val periodics = sizes.map { size -> ground(size) { chains = 2; sweeps = 300_000 / (size * size) } }
val averages = sizes.map { size -> twistAverage(if (quick) 2 else 256 / size) { ground(size) { twist(it); sweeps = 100 } } }

// The Trotter error of this energy goes like dtau^4. It is local, so that of one size serves for all.
val steps = listOf(0.125, 0.0625).map { step -> ground(6) { dtau = step; chains = 2; sweeps = 20_000; seed = 2 } }
val trotter = 16 * (steps[1][energy] - steps[0][energy]) / 15

val plain = periodics.map { it[energy] + trotter }
val twisted = averages.map { it[energy] + trotter }
val theirs = sizes.map { published[it]?.div(it * it) ?: "none" }
println(table(listOf("L", "periodic", "published", "twist average"), sizes.indices.map { listOf(sizes[it], plain[it], theirs[it], twisted[it]) }))

// The twists remove the shells. What remains is the zero-point energy of the spin waves, which goes like 1/L^3.
val limit = fit(sizes, twisted, guess = listOf(-1, -1)) { size, p -> p[0] + p[1] / size.pow(3) }
println("The twist averages lead to ${limit.value}, with chi^2 = ${"%.1f".format(limit.chiSquared)}")

Plot.of($$"$L$", $$"$E/N$")
    .joinedPoints("periodic", sizes, plain)
    .points("twist average", sizes, twisted).curve("twist average", sizes.first(), sizes.last()) { limit.at(it).mean }
    .horizontalLine(estimate(-0.8603, 0.0002), "Qin, Shi and Zhang")
    .save("twist-averaging.png")
