package dqmc.host

import dqmc.dsl.fail
import dqmc.host.traps.Findings
import dqmc.host.traps.Tracer
import java.lang.reflect.InvocationTargetException

/** The class files of a script and its imports, and the text of each source by its path. */
internal class CompiledScript(
    val mainClass: String,
    val classes: Map<String, ByteArray>,
    val sources: Map<String, String>,
) {
    /** A script runs in its constructor, which takes the scripts that it imports. Each of those runs once. */
    fun run() {
        classes[Findings.FILE]?.let { Tracer.followAfresh(Findings.read(it)) }
        val instances = HashMap<Class<*>, Any?>()
        fun instantiate(type: Class<*>): Any {
            if (type in instances) return instances[type] ?: fail("scripts import each other in a circle")
            instances[type] = null
            val constructor = type.constructors.single()
            return constructor.newInstance(*constructor.parameterTypes.map(::instantiate).toTypedArray()).also {
                instances[type] = it
            }
        }
        unwrapping { instantiate(MemoryClassLoader(classes).loadClass(mainClass)) }
    }
}

internal class MemoryClassLoader(private val classes: Map<String, ByteArray>) :
    ClassLoader(CompiledScript::class.java.classLoader) {
    override fun findClass(name: String): Class<*> {
        val bytes = classes["${name.replace('.', '/')}.class"] ?: throw ClassNotFoundException(name)
        return defineClass(name, bytes, 0, bytes.size)
    }
}

/** Throws what the user's code threw, not reflection's wrapper. */
internal inline fun unwrapping(call: () -> Unit) {
    try {
        call()
    } catch (thrown: InvocationTargetException) {
        throw thrown.targetException
    }
}
