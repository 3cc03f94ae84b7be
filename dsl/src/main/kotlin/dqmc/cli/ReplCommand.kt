package dqmc.cli

import com.github.ajalt.clikt.core.Context
import com.github.ajalt.clikt.core.CoreCliktCommand
import com.github.ajalt.clikt.core.ProgramResult
import com.github.ajalt.clikt.parameters.groups.provideDelegate
import com.github.ajalt.clikt.parameters.options.default
import com.github.ajalt.clikt.parameters.options.option
import dqmc.dsl.Session
import dqmc.repl.Repl
import dqmc.text.Console
import kotlin.io.path.Path

internal class ReplCommand : CoreCliktCommand("repl") {
    private val out by
        option("--out", metavar = "DIR", help = "where runs are stored (default: repl.out)").default("repl.out")
    private val execution by ExecutionOptions()

    override fun help(context: Context) = "Explore interactively, in the language of scripts."

    override fun run() {
        val console = Console.standard()
        val session = Session(console, execution.localBackend(console), Path(out))
        Stopper(session.scheduler.backend, console, execution.timeLimit)
        Session.current = session
        throw ProgramResult(
            Repl(session).run(interactive = console.outIsTerminal && java.lang.Boolean.getBoolean("dqmc.terminal.in"))
        )
    }
}
