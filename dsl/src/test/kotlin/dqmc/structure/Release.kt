package dqmc.structure

import java.io.File

/**
 * What a build of [commit] left in its folder of fixtures, as docs/architecture.md describes it. [storedRuns] is the
 * fixture with its stored runs, of [sweeps] sweeps each.
 */
class Release(val commit: String, val storedRuns: String = "release-$commit/kinds", val sweeps: Int = 128) {
    val folder = File("src/test/fixtures/release-$commit")

    companion object {
        val all =
            listOf(
                Release("a20f29b", storedRuns = "format-1", sweeps = 16),
                Release("a6e19fb"),
            )
    }
}
