package dqmc.text

/** A problem that the user can mend, found below the language. A script sees it as a `DqmcException`. */
internal open class Refusal(message: String, cause: Throwable? = null) : RuntimeException(message, cause)

internal fun refuse(message: String): Nothing = throw Refusal(message)

internal inline fun insist(condition: Boolean, message: () -> String) {
    if (!condition) refuse(message())
}
