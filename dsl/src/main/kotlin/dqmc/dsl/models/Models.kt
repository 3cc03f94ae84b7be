package dqmc.dsl

/** The models that a stored run can name, in the order in which loaded runs are sorted. */
internal val models: List<ModelType> = listOf(HubbardType, AndersonType, HolsteinType, KondoType, IsingType, SshType)

internal val builtInObservables: List<Observable<*>> by lazy { Catalog.builtIn(models) }
