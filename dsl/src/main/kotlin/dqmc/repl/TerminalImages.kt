package dqmc.repl

import java.util.Base64

/** The two ways in which terminals take a PNG. */
internal enum class TerminalImages {
    /** The graphics protocol of kitty, which takes pieces of a limited size. */
    KITTY {
        override fun encode(png: ByteArray): String {
            val pieces = Base64.getEncoder().encodeToString(png).chunked(PIECE)
            return pieces.withIndex().joinToString("") { (k, piece) ->
                "\u001b_G${if (k == 0) "a=T,f=100,q=2,c=$COLUMNS," else ""}m=${if (k < pieces.lastIndex) 1 else 0};$piece\u001b\\"
            }
        }
    },
    ITERM {
        override fun encode(png: ByteArray): String =
            "\u001b]1337;File=inline=1;size=${png.size};width=$COLUMNS:${Base64.getEncoder().encodeToString(png)}\u0007"
    };

    abstract fun encode(png: ByteArray): String

    companion object {
        private const val PIECE = 4096
        private const val COLUMNS = 78

        /** Null where no image would show. `tmux` and `screen` pass none on, and keep their terminal's variables. */
        fun of(environment: Map<String, String>): TerminalImages? {
            val names =
                listOf("TERM", "TERM_PROGRAM", "LC_TERMINAL").mapNotNull(environment::get).joinToString(" ").lowercase()
            return when {
                "TMUX" in environment || listOf("tmux", "screen").any(names::contains) -> null
                listOf("kitty", "ghostty").any(names::contains) -> KITTY
                listOf("iterm", "wezterm", "mintty").any(names::contains) -> ITERM
                else -> null
            }
        }
    }
}
