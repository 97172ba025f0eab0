package dev.sherwood.robinhood.suite

import java.io.ByteArrayOutputStream
import java.io.ObjectInputStream
import java.io.ObjectOutputStream
import java.io.OutputStream

fun bytesWrittenBy(write: (OutputStream) -> Unit): ByteArray = ByteArrayOutputStream().also(write).toByteArray()

fun serialized(value: Any) = bytesWrittenBy { out -> ObjectOutputStream(out).use { it.writeObject(value) } }

inline fun <reified T> deserialized(bytes: ByteArray) = ObjectInputStream(bytes.inputStream()).readObject() as T

/** A file that a release wrote. None may ever be changed or removed. */
fun golden(name: String): ByteArray = checkNotNull(SetFactory::class.java.getResource("/golden/$name")).readBytes()

/** The keys in the golden files: more than one frame of them. Where there are values, each is its key's complement. */
val goldenKeys = longArrayOf(0, -1, Long.MIN_VALUE, Long.MAX_VALUE) + LongArray(1100) { (it + 1L) * 1_000_003 }
