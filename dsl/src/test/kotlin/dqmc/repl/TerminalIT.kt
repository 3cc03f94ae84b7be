package dqmc.repl

import dqmc.Program
import dqmc.Slow
import dqmc.eventually
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir

/** The REPL in a real terminal, on a tmux server of its own. */
class TerminalIT :
    FunSpec({
        tags(Slow)
        test("completion, several lines, history and Ctrl-C") {
            val folder = tempdir()
            fun tmux(vararg arguments: String) =
                ProcessBuilder("tmux", "-S", "$folder/socket", *arguments)
                    .directory(folder)
                    .start()
                    .inputReader()
                    .readText()
            fun screen() = tmux("capture-pane", "-p", "-J")
            fun type(vararg keys: String, until: String) {
                tmux("send-keys", *keys)
                eventually(90, "the screen matches $until") { Regex(until).containsMatchIn(screen().trimEnd()) }
            }
            tmux("new-session", "-d", "-x", "150", "-y", "100", "XDG_STATE_HOME=. '${Program.PACKAGED}' repl")
            try {
                type("", until = "dqmc>$")
                type("val interaction = 4", "Enter", until = "= 4\\s+dqmc>$")
                type("hubbard {", "Enter", until = "\\.\\.\\.$")
                type("lattice(16, 16); beta = 8; U = interac", "Tab", until = "U = interaction$")
                type("; measure(spinStruc", "Tab", until = "spinStructure$")
                type(") }", "Enter", until = "chains .*$")
                type("C-c", until = "Canceled.*\\s+dqmc>$")
                type("while (true) {}", "Enter", until = "\\{}$")
                eventually(30, "the loop is left") {
                    Thread.sleep(500)
                    tmux("send-keys", "C-c")
                    screen().substringAfterLast("while").contains("dqmc>")
                }
                type("interaction * 11", "Enter", until = "44\\s+dqmc>$")
                type("Up", until = "dqmc> interaction \\* 11$")
                type("C-u", "val ring = exact { lattice(4); beta = 1 }", "Enter", until = "= 1 }\\s+dqmc>$")
                type("ring[spinStructure].colo", "Tab", until = "colorMap$")
                type("C-u", "ring[spinStructure].plot()", "Enter", until = "Saved repl.out/plots/plot-1.png\\s+dqmc>$")
                type(":load repl.o", "Tab", until = ":load repl.out/$")
                type("pl", "Tab", until = ":load repl.out/plots/$")
            } finally {
                tmux("kill-server")
            }
        }
    })
