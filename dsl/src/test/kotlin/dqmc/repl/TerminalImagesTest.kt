package dqmc.repl

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.util.Base64

class TerminalImagesTest :
    FunSpec({
        test("a terminal that shows images gets the whole file, and tmux gets none") {
            val png = ByteArray(10_000) { it.toByte() }
            val kitty = checkNotNull(TerminalImages.of(mapOf("TERM" to "xterm-kitty"))).encode(png)
            val pieces =
                Regex("\u001b_G[^;]*m=(\\d);([^\u001b]{1,4096})\u001b\\\\")
                    .findAll(kitty)
                    .map { it.groupValues }
                    .toList()
            pieces.map { it[1] } shouldBe listOf("1", "1", "1", "0")
            Base64.getDecoder().decode(pieces.joinToString("") { it[2] }) shouldBe png
            val iterm = checkNotNull(TerminalImages.of(mapOf("LC_TERMINAL" to "iTerm2"))).encode(png)
            Base64.getDecoder().decode(iterm.substringAfter(':').dropLast(1)) shouldBe png
            TerminalImages.of(mapOf("TERM" to "tmux-256color", "LC_TERMINAL" to "iTerm2")) shouldBe null
        }
    })
