package dqmc.dsl

import dqmc.run.Answer
import dqmc.spec.RegionSpec
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletableFuture

/**
 * What a run waits for.
 *
 * @property increments the steps toward each Rényi entropy, which have finished once [answer] has
 */
internal class Work(
    val answer: CompletableFuture<Answer>,
    val increments: Map<RegionSpec, List<CompletableFuture<Answer>>> = emptyMap(),
) {
    constructor(finished: Answer) : this(CompletableFuture.completedFuture(finished))

    val wasCanceled: Boolean
        get() =
            answer.isCompletedExceptionally &&
                answer.handle { _, problem -> (problem.cause ?: problem) is CancellationException }.join()
}
