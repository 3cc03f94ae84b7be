package dqmc.cli

import com.github.ajalt.clikt.core.Context
import com.github.ajalt.clikt.core.CoreCliktCommand
import com.github.ajalt.clikt.parameters.options.option
import dqmc.dsl.ensure
import dqmc.dsl.fail
import dqmc.engine.internal.linalg.NativeBlas
import dqmc.store.AtomicFile
import dqmc.store.programVersion
import dqmc.store.writing
import dqmc.text.bytesText
import java.io.File
import java.nio.channels.Channels
import java.nio.file.Files

/** A script may use all of Java SE. */
private const val MODULES =
    "java.se,jdk.incubator.vector,jdk.management,jdk.unsupported,jdk.zipfs,jdk.charsets,jdk.crypto.ec"

/** Packs this program with a runtime that `jlink` cuts from the JDK on which it runs. */
internal class BundleCommand : CoreCliktCommand("bundle") {
    private val target by option("--out", metavar = "FILE", help = "default: dqmc-VERSION-PLATFORM.tar.gz")

    override fun help(context: Context) = "Build an archive for this platform that needs no Java and no fonts."

    override fun run() {
        val home = File(System.getProperty("dqmc.home") ?: fail("bundle needs the dqmc launcher"))
        val jlink = File(System.getProperty("java.home"), "bin/jlink")
        ensure(jlink.exists() || home.resolve("runtime").exists()) {
            "bundle needs the jlink of a JDK, but ${jlink.parent} has none; set JAVA_HOME to a JDK"
        }
        val name = "dqmc-$programVersion-${NativeBlas.platform()}"
        val archive = File(target ?: "$name.tar.gz").absoluteFile
        val work = Files.createTempDirectory("dqmc-bundle").toFile()
        try {
            val copy = work.resolve(name)
            call("cp", "-R", home.path, copy.path)
            copy
                .resolve("lib")
                .listFiles()
                .orEmpty()
                .filter { it.name.startsWith("openblas-") && !it.name.endsWith("-${NativeBlas.platform()}.jar") }
                .forEach(File::delete)
            if (!copy.resolve("runtime").exists()) {
                val trimmings = arrayOf("--strip-java-debug-attributes", "--no-man-pages", "--no-header-files")
                call(jlink.path, "--add-modules", MODULES, *trimmings, "--output", "$copy/runtime")
            }
            call("tar", "-czf", "$work/archive", "-C", work.path, name)
            AtomicFile(archive.toPath()).use { file ->
                writing(file.path) {
                    Files.copy(work.resolve("archive").toPath(), Channels.newOutputStream(file.channel))
                }
                file.commit()
            }
            println(
                "$archive (${bytesText(archive.length().toDouble())}), with ${System.getProperty("java.vendor")}'s Java ${Runtime.version().feature()}"
            )
        } finally {
            work.deleteRecursively()
        }
    }

    private fun call(vararg command: String) {
        val process = ProcessBuilder(*command).redirectErrorStream(true).start()
        val output = process.inputReader().readText()
        ensure(process.waitFor() == 0) { "${File(command.first()).name} failed: ${output.trim()}" }
    }
}
