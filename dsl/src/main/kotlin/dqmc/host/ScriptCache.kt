package dqmc.host

import dqmc.store.Fingerprint
import dqmc.store.writeAtomically
import java.io.ByteArrayOutputStream
import java.io.File
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.attribute.PosixFilePermissions
import java.util.zip.ZipEntry
import java.util.zip.ZipInputStream
import java.util.zip.ZipOutputStream
import kotlin.io.path.Path
import kotlin.io.path.deleteIfExists
import kotlin.io.path.getLastModifiedTime
import kotlin.io.path.inputStream
import kotlin.io.path.listDirectoryEntries

/**
 * Compiled scripts, in a folder that only the user can enter. An entry is keyed by the script's path and text and by
 * the program's files, and holds the text of every import, so it is used only if compiling would give the same classes.
 */
internal class ScriptCache(private val folder: Path = defaultFolder()) {
    /** Compiles unless there is a valid entry. A cache that cannot be used only costs time. */
    fun load(file: File, beforeCompiling: () -> Unit = {}): CompiledScript {
        val script = file.absoluteFile.normalize()
        val key = Fingerprint.of(listOf(script.path, readScript(file).text(), program()).joinToString("\u0000"))
        val entry = runCatching { privateFolder().resolve("$key.zip") }.getOrNull()
        val cached = entry?.let { runCatching { read(it).takeIf(::isCurrent) }.getOrNull() }
        return cached
            ?: beforeCompiling()
                .let { ScriptCompiler.compile(file) }
                .also { compiled -> entry?.let { runCatching { write(it, compiled) } } }
    }

    private fun program(): String =
        System.getProperty("java.class.path")
            .split(File.pathSeparator)
            .sorted()
            .flatMap { File(it).walk() }
            .joinToString { "$it ${it.length()} ${it.lastModified()}" }

    private fun isCurrent(script: CompiledScript) =
        script.sources.all { (path, text) -> readScript(File(path)).text() == text }

    private fun privateFolder(): Path {
        val onlyOwner = PosixFilePermissions.fromString("rwx------")
        if (!Files.isDirectory(folder)) Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(onlyOwner))
        check(
            Files.getOwner(folder).name == System.getProperty("user.name") &&
                Files.getPosixFilePermissions(folder) == onlyOwner
        )
        return folder
    }

    private fun read(entry: Path): CompiledScript {
        val files =
            ZipInputStream(entry.inputStream().buffered()).use { zip ->
                generateSequence { zip.nextEntry }.associate { it.name to zip.readBytes() }
            }
        val sources =
            files
                .filterKeys { it.startsWith(SOURCE) }
                .entries
                .associate { it.key.removePrefix(SOURCE) to it.value.decodeToString() }
        return CompiledScript(files.getValue(MAIN).decodeToString(), files, sources)
    }

    private fun write(entry: Path, script: CompiledScript) {
        // The name of the main class comes last, so that an entry that is cut short lacks it.
        val files =
            script.classes +
                script.sources.map { (path, text) -> SOURCE + path to text.toByteArray() } +
                (MAIN to script.mainClass.toByteArray())
        val bytes = ByteArrayOutputStream()
        ZipOutputStream(bytes).use { zip ->
            files.forEach { (name, content) ->
                zip.putNextEntry(ZipEntry(name))
                zip.write(content)
            }
        }
        entry.writeAtomically(bytes.toByteArray())
        folder
            .listDirectoryEntries()
            .sortedByDescending { it.getLastModifiedTime() }
            .drop(CAPACITY)
            .forEach { it.deleteIfExists() }
    }

    private companion object {
        const val MAIN = "main"
        const val SOURCE = "source:"
        const val CAPACITY = 500

        fun defaultFolder(): Path = userFolder("XDG_CACHE_HOME", ".cache").resolve("scripts")
    }
}

/** The program's folder below an XDG base directory. */
internal fun userFolder(variable: String, fallback: String): Path =
    (System.getenv(variable)?.takeIf { it.isNotEmpty() }?.let(::Path)
            ?: Path(System.getenv("HOME") ?: System.getProperty("user.home"), fallback))
        .resolve("dqmc")
