package dqmc.report

import dqmc.dsl.Run
import dqmc.store.RunRecord
import io.jhdf.HdfFile
import io.jhdf.api.WritableGroup
import java.nio.file.Files
import kotlin.io.path.deleteIfExists
import kotlin.io.path.readBytes
import kotlinx.serialization.json.Json

/** One group for each run, with its results and its bins. Text goes into datasets: a long attribute breaks the file. */
internal object Hdf5Export {
    fun of(export: Export): ByteArray {
        val temporary = Files.createTempFile("dqmc", ".h5")
        try {
            HdfFile.write(temporary).use { file ->
                export.runs.zip(export.results) { run, observables ->
                    val group = file.putGroup(run.spec.key)
                    export.parameters(run).forEach { (name, value) -> group.putAttribute(name, value) }
                    group.putText("record", Json.encodeToString(RunRecord.serializer(), run.record))
                    group.putText("label", run.label)
                    group.putText("remarks", export.remarks(run).joinToString("\n"))
                    val results = group.putGroup("observables")
                    observables.forEach { putObservable(results, it) }
                    run.steps.forEach { putBins(group.putGroup("bins${it.spec.refinement ?: ""}"), it) }
                }
            }
            return temporary.readBytes()
        } finally {
            temporary.deleteIfExists()
        }
    }

    private fun WritableGroup.putText(name: String, text: String) {
        putDataset(name, text)
    }

    private fun putObservable(parent: WritableGroup, flat: Flattened) {
        // A slash would start a subgroup, and jHDF writes names as ASCII; URL decoding gives the name back.
        val name =
            flat.name.toByteArray().joinToString("") { byte ->
                byte.toInt().toChar().let { if (it in ' '..'~' && it !in "/%") "$it" else "%%%02X".format(byte) }
            }
        val group = parent.putGroup(if (name.isEmpty() || name == ".") "%20$name" else name)
        group.putDataset("mean", nested(flat.estimates.map { it.mean }, flat.shape))
        group.putDataset("error", nested(flat.estimates.map { it.error }, flat.shape))
        flat.axes.forEachIndexed { axis, axisName ->
            group.putDataset(axisName, nested(flat.coordinates(axis), flat.shape))
        }
    }

    private fun nested(values: List<Double>, shape: List<Int>): Any =
        when (shape.size) {
            0 -> values.single()
            1 -> values.toDoubleArray()
            else -> {
                val parts = values.chunked(values.size / shape.first()).map { nested(it, shape.drop(1)) }
                java.lang.reflect.Array.newInstance(parts.first().javaClass, parts.size).also { array ->
                    parts.forEachIndexed { index, part -> java.lang.reflect.Array.set(array, index, part) }
                }
            }
        }

    private fun putBins(group: WritableGroup, run: Run) {
        val outcome = run.outcome
        val bins = outcome.bins
        val width = run.spec.simulation().width()
        group.putDataset("chain", outcome.chainOfBin.toIntArray())
        group.putDataset("sweeps", LongArray(bins.size(), bins::count))
        group.putDataset("sums", Array(bins.size()) { bin -> DoubleArray(width) { bins.sum(bin, it) } })
        group.putText(
            "columns",
            run.spec.measurements.joinToString(",", "[", "]") {
                """{"first":${outcome.sampled.columnOf(it)},"measurement":${it.sortKey}}"""
            },
        )
    }
}
