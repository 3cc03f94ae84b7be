package dqmc.store

import dqmc.text.Refusal
import java.io.IOException
import java.nio.ByteBuffer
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
import kotlin.io.path.name

internal const val TEMPORARY_SUFFIX: String = ".tmp"

/** Writes, syncs and renames, so that a reader sees the old file or the whole new one, even after a crash. */
internal fun Path.writeAtomically(bytes: ByteArray) {
    val folder = toAbsolutePath().parent
    val temporary = folder.resolve("$name.${UUID.randomUUID()}$TEMPORARY_SUFFIX")
    writing(this) {
        try {
            createFolder(folder)
            FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE).use { channel ->
                val buffer = ByteBuffer.wrap(bytes)
                while (buffer.hasRemaining()) channel.write(buffer)
                channel.force(true)
            }
            Files.move(temporary, this, StandardCopyOption.ATOMIC_MOVE)
        } finally {
            temporary.toFile().delete()
        }
    }
    // Not every file system can sync a folder, and the rename stands without it.
    runCatching { FileChannel.open(folder, StandardOpenOption.READ).use { it.force(true) } }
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
