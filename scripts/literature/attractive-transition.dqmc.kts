// At which temperature does the attractive Hubbard model turn superconducting?
// Fontenele et al. (arXiv:2201.02156) find about 0.16 at the maximum, near U = -5 and n = 0.8.
// The Kosterlitz-Thouless transition lies where the stiffness D_s/4 meets 2T/pi.
val quick = "quick" in args

val runs = (if (quick) listOf(4) else listOf(6, 8, 10)).flatMap { size ->
    (if (quick) listOf(2, 16) else listOf(4, 5, 5.75, 6.5, 8)).map { b ->
        hubbard {
            lattice(size, size); U = -5; filling = 0.8; beta = b; dtau = 0.125
            chains = 2; tuningSweeps = 500
            sweeps = if (quick) 1600 else 3000
            measure(superfluidWeight, pairing(sWave))
        }
    }
}

println(runs.table(density, superfluidWeight, pairing(sWave)))
val jump = runs.universalJump()
println(table(listOf("L", "T_KT"), jump.all.map { listOf(it.size(), it.x()) }))
jump.plot().save("attractive-transition.png")
