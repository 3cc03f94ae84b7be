package dqmc.store

import dqmc.text.Refusal
import java.io.IOException
import java.nio.channels.Channels
import java.nio.channels.FileChannel
import java.nio.file.AccessDeniedException
import java.nio.file.FileAlreadyExistsException
import java.nio.file.FileSystemException
import java.nio.file.Files
import java.nio.file.NoSuchFileException
import java.nio.file.Path
import java.nio.file.StandardCopyOption
import java.nio.file.StandardOpenOption
import java.util.UUID
import java.util.concurrent.TimeUnit
import kotlin.io.path.name

internal const val TEMPORARY_SUFFIX: String = ".tmp"

/** Is written, synced and renamed, so that a reader sees the old file or the whole new one, even after a crash. */
internal class AtomicFile(val path: Path) : AutoCloseable {
    private val folder = path.toAbsolutePath().parent
    private val temporary = folder.resolve("${path.name}.${UUID.randomUUID()}.${Owner.self}$TEMPORARY_SUFFIX")
    val channel: FileChannel =
        writing(path) {
            createFolder(folder)
            FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)
        }

    fun commit() {
        writing(path) {
            channel.use { it.force(true) }
            Files.move(temporary, path, StandardCopyOption.ATOMIC_MOVE)
        }
        // Not every file system can sync a folder, and the rename stands without it.
        runCatching { FileChannel.open(folder, StandardOpenOption.READ).use { it.force(true) } }
    }

    override fun close() {
        runCatching(channel::close)
        temporary.toFile().delete()
    }
}

/** Whether the writer of this temporary file is gone. Locks cannot tell, since nodes may not share them. */
internal fun Path.isAbandoned(): Boolean =
    Owner.hasEnded(name.removeSuffix(TEMPORARY_SUFFIX).substringAfterLast('.')) ||
        System.currentTimeMillis() - toFile().lastModified() > TimeUnit.HOURS.toMillis(1)

internal fun Path.writeAtomically(bytes: ByteArray) {
    AtomicFile(this).use { file ->
        writing(this) { Channels.newOutputStream(file.channel).write(bytes) }
        file.commit()
    }
}

/** Java 17's createDirectories refuses a link to a folder, which is how many reach a scratch disk. */
internal fun createFolder(folder: Path) {
    if (!Files.isDirectory(folder)) Files.createDirectories(folder)
}

internal inline fun <T> writing(path: Path, action: () -> T): T =
    try {
        action()
    } catch (problem: IOException) {
        throw Refusal(
            "cannot write $path: ${problem.reason()}. What was stored before is unharmed; make room or choose another place",
            problem,
        )
    }

internal fun IOException.reason(): String =
    when (this) {
        is AccessDeniedException -> "permission denied"
        is NoSuchFileException -> "there is no such file or folder"
        is FileAlreadyExistsException -> "$file is a file, not a folder"
        is FileSystemException -> reason ?: toString()
        else -> message ?: toString()
    }
