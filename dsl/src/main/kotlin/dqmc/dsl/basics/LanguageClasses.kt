package dqmc.dsl

import java.io.File
import java.util.jar.JarFile

/** The top-level classes of this package, from which its names are read, so that no list can fall behind. */
internal val languageClasses: List<Class<*>> by lazy {
    val origin = File(DqmcException::class.java.protectionDomain.codeSource.location.toURI())
    val files =
        if (origin.isDirectory) origin.resolve("dqmc/dsl").list().orEmpty().toList()
        else
            JarFile(origin).use { jar ->
                jar.entries()
                    .toList()
                    .map { it.name }
                    .filter { it.startsWith("dqmc/dsl/") }
                    .map { it.substringAfterLast('/') }
            }
    files
        .filter { it.endsWith(".class") && '$' !in it }
        .map { Class.forName("dqmc.dsl.${it.removeSuffix(".class")}", false, DqmcException::class.java.classLoader) }
}
