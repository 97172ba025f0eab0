package dev.sherwood.robinhood.suite

import com.esotericsoftware.kryo.Kryo
import com.esotericsoftware.kryo.io.Input
import com.esotericsoftware.kryo.io.Output
import com.fasterxml.jackson.databind.ObjectMapper
import com.google.gson.Gson
import org.objenesis.strategy.StdInstantiatorStrategy
import java.lang.reflect.Type
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy as Instantiators

/** Another library's serializer. Only a module that has all three libraries in test scope may use this file. */
interface Library {
    fun write(value: Any): ByteArray

    fun read(bytes: ByteArray, type: Type): Any

    fun copy(value: Any, type: Type = value.javaClass): Any = read(write(value), type)
}

open class KryoLibrary(setUp: Kryo.() -> Unit = { isRegistrationRequired = false }) : Library {
    val kryo = Kryo().apply(setUp)

    override fun write(value: Any) = bytesWrittenBy { out -> Output(out).use { kryo.writeClassAndObject(it, value) } }

    override fun read(bytes: ByteArray, type: Type): Any = kryo.readClassAndObject(Input(bytes))
}

object KryoCopy : KryoLibrary() {
    override fun copy(value: Any, type: Type): Any = kryo.copy(value)
}

object GsonLibrary : Library {
    private val gson = Gson()

    override fun write(value: Any) = gson.toJson(value).toByteArray()

    override fun read(bytes: ByteArray, type: Type): Any = gson.fromJson(String(bytes), type)
}

object JacksonLibrary : Library {
    private val mapper = ObjectMapper()

    override fun write(value: Any): ByteArray = mapper.writeValueAsBytes(value)

    override fun read(bytes: ByteArray, type: Type): Any = mapper.readValue(bytes, mapper.constructType(type))
}

/** Tracks references, and makes an object without a constructor if it must. */
val trackingKryo = KryoLibrary {
    isRegistrationRequired = false
    references = true
    instantiatorStrategy = Instantiators(StdInstantiatorStrategy())
}

/** The libraries that have golden files, by the ending of those. */
val storingLibraries = mapOf("kryo.bin" to KryoLibrary(), "gson.json" to GsonLibrary, "jackson.json" to JacksonLibrary)

val libraries = mapOf(
    "Kryo" to KryoLibrary(),
    "Kryo with references" to trackingKryo,
    "Kryo's copy" to KryoCopy,
    "Gson" to GsonLibrary,
    "Jackson" to JacksonLibrary,
)
