package dqmc.cli

import com.github.ajalt.clikt.core.Context
import com.github.ajalt.clikt.core.CoreCliktCommand
import com.github.ajalt.clikt.core.subcommands
import com.github.ajalt.clikt.parameters.arguments.argument
import com.github.ajalt.clikt.parameters.groups.provideDelegate
import com.github.ajalt.clikt.parameters.options.default
import com.github.ajalt.clikt.parameters.options.option
import dqmc.dsl.Session
import dqmc.host.userFolder
import dqmc.notebook.CellOutput
import dqmc.notebook.Connection
import dqmc.notebook.Kernel
import dqmc.notebook.Sockets
import dqmc.notebook.jsonOf
import dqmc.store.writeAtomically
import kotlin.io.path.Path
import sun.misc.Signal

internal class KernelCommand : CoreCliktCommand("kernel") {
    init {
        subcommands(Install(), Start())
    }

    override fun help(context: Context) = "The Jupyter kernel."

    override fun run() = Unit

    private class Install : CoreCliktCommand("install") {
        private val threads by
            option("--threads", metavar = "N", help = "chains at a time (default: all cores)").count()

        override fun help(context: Context) = "Register the kernel \"dqmc\" for this user, or in JUPYTER_DATA_DIR."

        private fun variable(name: String) = System.getenv(name)?.takeIf { it.isNotEmpty() }

        override fun run() {
            val usual =
                if (System.getProperty("os.name").startsWith("Mac"))
                    Path(System.getProperty("user.home"), "Library/Jupyter")
                else userFolder("XDG_DATA_HOME", ".local/share").resolveSibling("jupyter")
            val folder = (variable("JUPYTER_DATA_DIR")?.let(::Path) ?: usual).resolve("kernels/dqmc")
            val launcher = variable("DQMC_LAUNCHER") ?: "${System.getProperty("dqmc.home")}/bin/dqmc"
            val kernel =
                mapOf(
                    "argv" to
                        listOf(launcher, "kernel", "start", "{connection_file}") +
                            listOfNotNull(threads?.let { "--threads=$it" }),
                    "display_name" to "DQMC",
                    "language" to "kotlin",
                    "interrupt_mode" to "message",
                    // Jupyter may be started where no module has set them.
                    "env" to
                        listOf("JAVA_HOME", "DQMC_JAVA_OPTS").associateWith(::variable).filterValues { it != null },
                )
            folder.resolve("kernel.json").writeAtomically("${jsonOf(kernel)}\n".toByteArray())
            println("Installed the kernel dqmc in $folder")
        }
    }

    private class Start : CoreCliktCommand("start") {
        private val file by argument("CONNECTION_FILE")
        private val out by
            option("--out", metavar = "DIR", help = "where runs are stored (default: notebook.out)")
                .default("notebook.out")
        private val execution by ExecutionOptions()

        override fun help(context: Context) = "What Jupyter calls."

        override fun run() {
            val sockets = Sockets(Connection.read(Path(file)), System.err)
            val output = CellOutput()
            val session = Session(output.console, execution.localBackend(output.console), Path(out))
            Session.current = session
            System.setOut(output.out)
            System.setErr(output.err)
            val kernel = Kernel(sockets, output, session)
            Stopper(session.scheduler.backend, output.console, execution.timeLimit)
            runCatching { Signal.handle(Signal("INT")) { kernel.interrupt() } }
            System.getenv("JPY_PARENT_PID")
                ?.toLongOrNull()
                ?.let { ProcessHandle.of(it).orElse(null) }
                ?.onExit()
                ?.thenRun { kernel.shutDown() }
            kernel.serve()
        }
    }
}
