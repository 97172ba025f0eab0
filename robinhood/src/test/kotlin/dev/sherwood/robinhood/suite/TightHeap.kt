package dev.sherwood.robinhood.suite

import dev.sherwood.robinhood.ConcurrentLongSet
import dev.sherwood.robinhood.ExpiringLongSet
import dev.sherwood.robinhood.ExpiringStringSet
import dev.sherwood.robinhood.ExpiringUuidSet
import dev.sherwood.robinhood.RobinHoodLongLongMap
import dev.sherwood.robinhood.RobinHoodStringLongMap
import dev.sherwood.robinhood.RobinHoodStringSet
import dev.sherwood.robinhood.RobinHoodUuidSet
import java.io.File
import java.io.InputStream
import java.io.ObjectInputStream
import java.io.ObjectOutputStream
import java.io.OutputStream
import java.time.Duration

/** The flags of a service, which does not live to catch an `OutOfMemoryError`. */
fun tightHeap(megabytes: Int) = listOf("-Xmx${megabytes}m", "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError")

/** Fills a collection one entry at a time, saves it, drops it, and brings it back in the same heap. */
object Restart {
    private const val LOAD = 0.8

    /** How the collection comes back. */
    enum class Way { READ, PRESIZED, DESERIALIZED }

    fun run(type: Class<*>, way: Way, entries: Int, megabytes: Int) =
        runJvm(tightHeap(megabytes), javaClass, type.name, way.name, "$entries")

    @JvmStatic
    fun main(args: Array<String>) {
        val (type, way, entries) = Triple(Class.forName(args[0]), Way.valueOf(args[1]), args[2].toLong())
        val file = File.createTempFile("restart", ".bin").apply { deleteOnExit() }
        file.outputStream().buffered().use { save(filled(type, way, entries), way, it) }
        val copy = file.inputStream().buffered().use { read(type, way, entries, it) }
        check(type.getMethod("size").invoke(copy) == entries) { "entries were lost" }
    }

    private fun filled(type: Class<*>, way: Way, entries: Long): Any {
        val collection = when {
            type.simpleName.startsWith("Expiring") -> type.getConstructor(Duration::class.java)
                .newInstance(Duration.ofDays(1))

            way == Way.PRESIZED -> type.getConstructor(Long::class.java, Double::class.java).newInstance(entries, LOAD)

            else -> type.getConstructor().newInstance()
        }
        for (key in 0 until entries) {
            when (collection) {
                is ConcurrentLongSet -> collection.add(key)
                is RobinHoodLongLongMap -> collection.put(key, key)
                is RobinHoodUuidSet -> collection.add(key, key)
                is ExpiringLongSet -> collection.add(key)
                is ExpiringUuidSet -> collection.add(key, key)
                is RobinHoodStringSet -> collection.add("$key")
                is RobinHoodStringLongMap -> collection.put("$key", key)
                is ExpiringStringSet -> collection.add("$key")
            }
        }
        return collection
    }

    private fun save(collection: Any, way: Way, out: OutputStream) {
        if (way == Way.DESERIALIZED) {
            ObjectOutputStream(out).use { it.writeObject(collection) }
        } else {
            collection.javaClass.getMethod("writeTo", OutputStream::class.java).invoke(collection, out)
        }
    }

    private fun read(type: Class<*>, way: Way, entries: Long, input: InputStream): Any = when (way) {
        Way.READ -> type.getMethod("readFrom", InputStream::class.java).invoke(null, input)

        Way.PRESIZED -> type.getMethod("readFrom", InputStream::class.java, Long::class.java, Double::class.java)
            .invoke(null, input, entries, LOAD)

        Way.DESERIALIZED -> ObjectInputStream(input).readObject()
    }
}
