package dqmc.text

import java.io.File
import java.math.BigDecimal
import java.math.MathContext
import kotlin.math.abs

/** Up to [digits] significant digits, without trailing zeros, in any locale. */
internal fun plain(value: Double, digits: Int = 7): String {
    if (!value.isFinite()) return value.toString()
    val isWhole = value % 1 == 0.0 && abs(value) < 1e15
    val rounded =
        BigDecimal(value).round(if (isWhole) MathContext.UNLIMITED else MathContext(digits)).stripTrailingZeros()
    return if (isWhole || abs(value) in 1e-4..1e9) rounded.toPlainString() else scientific(rounded)
}

private fun scientific(value: BigDecimal): String {
    val exponent = value.precision() - value.scale() - 1
    return "${value.movePointLeft(exponent).stripTrailingZeros().toPlainString()}e$exponent"
}

internal fun bytesText(bytes: Double): String =
    if (bytes < 1e9) "${plain(bytes / 1e6, 3)} MB" else "${plain(bytes / 1e9, 3)} GB"

internal fun durationText(seconds: Double): String {
    val whole = seconds.toLong()
    return when {
        seconds < 10 -> "${plain(seconds, 2)} s"
        whole < 120 -> "$whole s"
        whole < 2 * 3600 -> "${whole / 60} min ${whole % 60} s"
        whole < 48 * 3600 -> "${whole / 3600} h ${whole / 60 % 60} min"
        else -> "${plain(seconds / 86_400, 2)} days"
    }
}

/** A user's text without line breaks or terminal codes. */
internal fun oneLine(text: String): String = text.replace(Regex("\\p{Cc}"), " ")

/** Relative to the working folder, where the file lies below it. */
internal fun displayName(file: File): String =
    file.relativeToOrSelf(File("").absoluteFile).path.takeIf { !it.startsWith("..") } ?: file.path
