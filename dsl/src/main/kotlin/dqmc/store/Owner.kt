package dqmc.store

import java.io.File

/** A process on some machine, as it stands in the name or the content of a file: `node17-4711`. */
internal object Owner {
    private val host: String = runCatching {
        File("/proc/sys/kernel/hostname").readText()
    }
        .getOrElse { System.getenv("HOSTNAME").orEmpty() }
        .filter(Char::isLetterOrDigit)
        .take(32)

    val self: String = "$host-${ProcessHandle.current().pid()}"

    /** Of a process on another machine, nothing is known. */
    fun hasEnded(owner: String): Boolean {
        val process = owner.substringAfterLast('-').toLongOrNull()
        return host.isNotEmpty() &&
            owner.substringBeforeLast('-') == host &&
            process != null &&
            ProcessHandle.of(process).isEmpty
    }
}
