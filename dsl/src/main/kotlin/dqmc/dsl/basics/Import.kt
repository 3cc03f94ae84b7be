package dqmc.dsl

/**
 * `@file:Import("common.dqmc.kts")` runs other scripts first, and makes their names visible. Paths start at this
 * script.
 */
@Target(AnnotationTarget.FILE)
@Repeatable
@Retention(AnnotationRetention.SOURCE)
public annotation class Import(vararg val paths: String)
