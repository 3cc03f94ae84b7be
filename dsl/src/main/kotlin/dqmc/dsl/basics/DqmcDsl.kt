package dqmc.dsl

@DslMarker public annotation class DqmcDsl
