package dev.sherwood.robinhood

import com.esotericsoftware.kryo.serializers.TaggedFieldSerializer
import com.fasterxml.jackson.annotation.JsonCreator
import com.fasterxml.jackson.annotation.JsonIgnoreProperties
import com.fasterxml.jackson.annotation.JsonTypeInfo
import com.fasterxml.jackson.annotation.JsonValue
import com.fasterxml.jackson.databind.JsonMappingException
import com.fasterxml.jackson.databind.MapperFeature
import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.databind.ObjectMapper.DefaultTyping
import com.fasterxml.jackson.databind.json.JsonMapper
import com.fasterxml.jackson.databind.jsontype.impl.LaissezFaireSubTypeValidator
import com.google.gson.GsonBuilder
import dev.sherwood.kcas.KCas
import dev.sherwood.robinhood.suite.GsonLibrary
import dev.sherwood.robinhood.suite.HessianLibrary
import dev.sherwood.robinhood.suite.Jackson2
import dev.sherwood.robinhood.suite.Jackson3
import dev.sherwood.robinhood.suite.JacksonLibrary
import dev.sherwood.robinhood.suite.KryoLibrary
import dev.sherwood.robinhood.suite.copyInBox
import dev.sherwood.robinhood.suite.golden
import dev.sherwood.robinhood.suite.jacksonWithIds
import dev.sherwood.robinhood.suite.libraries
import dev.sherwood.robinhood.suite.libraryKeys
import dev.sherwood.robinhood.suite.serialized
import dev.sherwood.robinhood.suite.shouldHold
import dev.sherwood.robinhood.suite.typingLibraries
import dev.sherwood.robinhood.suite.with
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.throwables.shouldThrowAny
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import org.jspecify.annotations.NullMarked
import java.io.ByteArrayOutputStream
import java.io.File
import java.io.InvalidObjectException
import java.io.Serializable
import java.time.Duration
import java.util.UUID
import javax.tools.ToolProvider

class Seen {
    var ids: ConcurrentLongSet? = null
}

private fun seen(set: ConcurrentLongSet) = Seen().apply { ids = set }

@Suppress("SerialVersionUIDInSerializableClass")
class Names(var byId: Map<Long, String>, var ids: Set<Long>, var again: Map<Long, String>) : Serializable

/** A user's implementation that Jackson takes for a bean. */
@JsonIgnoreProperties("empty")
class BeanSet(var label: String = "") : ConcurrentLongSet by RobinHoodLongSet()

/** One that has a form of its own. */
class TextSet
@JsonCreator(mode = JsonCreator.Mode.DELEGATING)
constructor(@get:JsonValue val text: String) :
    ConcurrentLongSet by RobinHoodLongSet()

private val forever = Duration.ofMillis(Long.MAX_VALUE)

/** Hessian, and the settings of the other libraries. */
class LibrarySettingsSpec :
    FunSpec({
        val entries = mapOf(1L to "one")
        val map = RobinHoodMap(entries)

        test("Hessian brings back fields that are declared as Map and Set, and a view stays one of its map") {
            val copy = HessianLibrary.copy(Names(map, map.keys, map)) as Names
            copy.byId shouldBe entries
            copy.again shouldBeSameInstanceAs copy.byId
            copy.ids shouldBe setOf(1L)
            (copy.byId as RobinHoodMap).clear()
            copy.ids shouldBe emptySet()
        }

        test("Hessian brings back every view") {
            val maps = listOf(
                map,
                RobinHoodLongMap<String>().asMap().apply { putAll(entries) },
                RobinHoodLongLongMap().apply { put(1, 2) }.asMap(),
            )
            val views = maps + maps.flatMap { listOf(it.keys, it.values, it.entries) } + listOf(
                map.keySet("filler"),
                RobinHoodMap.newKeySet<String>().apply { add("a") },
                RobinHoodLongSet.of(1).asSet(),
                RobinHoodUuidSet().apply { add(1, 2) }.asSet(),
            )
            for (view in views) serialized(HessianLibrary.copyInBox(view)) shouldBe serialized(view)
            HessianLibrary.read(golden("v1/map-keys.hessian.bin"), Set::class.java) shouldBe setOf("Aa", "BB")
        }

        test("Hessian refuses a map that holds itself, and what it stored of 0.2.0, which has no entries") {
            shouldThrowAny { HessianLibrary.write(RobinHoodMap<Int, Any>().apply { put(1, this) }) }
                .message shouldContain "itself"
            shouldThrow<InvalidObjectException> {
                HessianLibrary.read(golden("v1/no-entries.hessian.bin"), Any::class.java)
            }.message shouldContain "without its entries"
        }

        test("the sets of UUIDs and of keys that expire come back in a field of type Object") {
            val sets = listOf(
                RobinHoodUuidSet().apply { add(1, 2) },
                ExpiringLongSet(forever).apply { add(1) },
                ExpiringUuidSet(forever).apply { add(1, 2) },
            )
            for (library in typingLibraries.values + HessianLibrary) {
                for (set in sets) serialized(library.copyInBox(set)) shouldBe serialized(set)
            }
        }

        test("an expiring set whose field was left out refuses every use") {
            val gson = GsonBuilder().excludeFieldsWithoutExposeAnnotation().create()
            val kryo = KryoLibrary {
                isRegistrationRequired = false
                setDefaultSerializer(TaggedFieldSerializer::class.java)
            }
            for (set in listOf(ExpiringLongSet(forever), ExpiringUuidSet(forever), ExpiringStringSet(forever))) {
                val copies = listOf(
                    gson.fromJson(gson.toJson(set), set.javaClass),
                    kryo.copy(set),
                    GsonLibrary.read("""{"table":[]}""".toByteArray(), set.javaClass),
                )
                for (use in copies.flatMap(::usesOf)) {
                    shouldThrow<IllegalStateException>(use).message shouldContain "without its window and keys"
                }
            }
        }

        for ((name, library) in (libraries + typingLibraries).filterValues { it is Jackson2 || it is Jackson3 }) {
            test("$name brings back a field that is declared as ConcurrentLongSet") {
                val copy = library.copy(seen(RobinHoodLongSet.of(*libraryKeys))) as Seen
                copy.ids.shouldBeInstanceOf<RobinHoodLongSet>() shouldHold libraryKeys
            }
        }

        test("Jackson reads such a field of 0.2.0, and needs no private member for that") {
            // On the module path a private one would fail even a field that holds a user's own implementation.
            JsonMapper.builder().disable(MapperFeature.CAN_OVERRIDE_ACCESS_MODIFIERS).build()
                .readValue(golden("v1/set.jackson.json"), ConcurrentLongSet::class.java) shouldHold libraryKeys
        }

        test("a user's own ConcurrentLongSet keeps its own form") {
            String(JacksonLibrary.write(BeanSet("a"))) shouldBe """{"label":"a"}"""
            String(JacksonLibrary.write(TextSet("a"))) shouldBe "\"a\""
            (JacksonLibrary.copy(BeanSet("a")) as BeanSet).label shouldBe "a"
            (JacksonLibrary.copy(TextSet("a")) as TextSet).text shouldBe "a"
            shouldThrow<JsonMappingException> { JacksonLibrary.copy(seen(BeanSet("a"))) }
            for (library in typingLibraries.values) {
                ((library.copy(seen(BeanSet("a"))) as Seen).ids as BeanSet).label shouldBe "a"
                ((library.copy(seen(TextSet("a"))) as Seen).ids as TextSet).text shouldBe "a"
            }
        }

        for (place in listOf(JsonTypeInfo.As.PROPERTY, JsonTypeInfo.As.WRAPPER_ARRAY, JsonTypeInfo.As.WRAPPER_OBJECT)) {
            test("a RobinHoodLongMap that 0.2.0 wrote with type ids as $place opens, as its own class and as Object") {
                val name = place.name.lowercase().replace('_', '-')
                val (own, any) = String(golden("v1/long-map.jackson-$name.json")).lines().map(String::toByteArray)
                val library = jacksonWithIds(place)
                (library.read(own, typeOf<RobinHoodLongMap<UUID>>()) as RobinHoodLongMap<*>).asMap() shouldBe
                    mapOf(1L to UUID(0, 7))
                (library.read(any, Any::class.java) as RobinHoodLongMap<*>).asMap() shouldBe entries
            }
        }

        test("one whose type ids are under a name of the user's own is refused, and opens whole as a Map") {
            val own = String(golden("v1/long-map.jackson-property.json")).lines().first().replace("@class", "kind")
            val mapper = ObjectMapper()
                .activateDefaultTypingAsProperty(LaissezFaireSubTypeValidator.instance, DefaultTyping.NON_FINAL, "kind")
            val ours = mapper.typeFactory.constructParametricType(RobinHoodLongMap::class.java, UUID::class.java)
            shouldThrow<JsonMappingException> { mapper.readValue<Any>(own, ours) }
            val plain = mapper.typeFactory.constructMapType(Map::class.java, Long::class.java, UUID::class.java)
            mapper.readValue<Map<Long, UUID>>(own, plain) shouldBe mapOf(1L to UUID(0, 7))
        }

        test("javac warns of nothing when a user compiles without Jackson") {
            val source = tempdir().resolve("User.java")
            source.writeText(
                """
                import dev.sherwood.robinhood.*;
                class User {
                    Object[] all = {
                        ConcurrentLongSet.copyOf(new long[1]), new RobinHoodLongSet(1), new RobinHoodLongMap<>(1).asMap(),
                        new RobinHoodLongLongMap(1), new RobinHoodUuidSet(1), new RobinHoodMap<>(1),
                        new ExpiringLongSet(java.time.Duration.ZERO), new ExpiringUuidSet(java.time.Duration.ZERO),
                        new RobinHoodStringSet(1), new RobinHoodStringLongMap(1), new ExpiringStringSet(java.time.Duration.ZERO)
                    };
                }
                """,
            )
            val path = listOf(ConcurrentLongSet::class, KCas::class, NullMarked::class)
                .joinToString(File.pathSeparator) { File(it.java.protectionDomain.codeSource.location.toURI()).path }
            val said = ByteArrayOutputStream()
            ToolProvider.getSystemJavaCompiler().run(null, said, said, "-Xlint:all", "-cp", path, source.path)
            said.toString() shouldBe ""
        }
    })

private fun usesOf(set: Any): List<() -> Any> = listOf(set::toString, { serialized(set) }) + when (set) {
    is ExpiringLongSet -> with(set) {
        listOf({ add(1) }, { addAll(longArrayOf(1)) }, { contains(1) }, ::size, ::isEmpty, ::clear, ::purge, ::window)
    }

    is ExpiringStringSet -> with(set) {
        listOf({ add("a") }, { addAll(arrayOf("a")) }, { contains("a") }, { copy() }, ::size, ::clear, ::purge)
    }

    else -> with(set as ExpiringUuidSet) {
        listOf({ add(1, 2) }, { renew(1, 2) }, { remove(1, 2) }, ::size, ::isEmpty, ::clear, ::purge, ::window)
    }
}
