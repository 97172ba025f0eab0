package dev.sherwood.benchmarks.input

import dev.sherwood.benchmarks.Failure
import java.io.FileInputStream
import java.io.FileNotFoundException
import java.io.InputStream
import java.nio.file.Path
import kotlin.io.path.isDirectory
import kotlin.io.path.notExists

/**
 * Streams the keys of a key file in constant memory: those in a [column], or else one a line. It tells [onSkip] of each
 * line that it passes over above and below them. Whatever else is not a key is a [Failure] that names the line and the
 * cause. It is for one thread at a time.
 */
internal class KeyReader(
    name: String,
    private val source: InputStream,
    private val column: Column? = null,
    isText: Boolean = false,
    private val onSkip: (String) -> Unit,
) : AutoCloseable {
    private val lines = Lines(name, source, isText)
    private val layout by lazy(LazyThreadSafetyMode.NONE) {
        val layout = if (column == null) ListLayout(lines) else TableLayout(lines, column)
        layout.also { for (line in it.headings) skip(line, "title or header") }
    }

    /** Whether the keys have turned out to be UUIDs. Any that [read] gave before then could be read as either kind. */
    var hasUuids = false
        private set

    /** The first line whose key can only be of one kind, or zero. */
    private var decidingLine = 0L
    private var firstUuid: Key? = null

    /** Fills [keys] as far as the file allows, and returns how many it stored: 0 at the end, or at the first UUID. */
    fun read(keys: LongArray): Int {
        var count = 0
        while (count < keys.size && !hasUuids) {
            val key = nextKey() ?: break
            if (key.long == null) firstUuid = key else keys[count++] = key.long
        }
        return count
    }

    /** Goes on where [read] has stopped, with the two halves of each UUID, and returns how many halves it stored. */
    fun readUuids(pairs: LongArray): Int {
        var count = 0
        while (count < pairs.size - 1) {
            val uuid = (firstUuid ?: nextKey())?.uuid ?: break
            firstUuid = null
            pairs[count++] = uuid.mostSignificantBits
            pairs[count++] = uuid.leastSignificantBits
        }
        return count
    }

    /**
     * The next key of a file of strings, in UTF-8, or null at the end. Every line of a list is one, unless it is blank.
     */
    fun readText(): ByteArray? {
        val table = if (column == null) null else layout as TableLayout
        val line = (if (table == null) nextInList() else nextRow()) ?: return null
        val text = table?.valueIn(line) ?: bare(line.text)
        if (isBinary(text.filterNot { it == '\n' })) lines.refuse(line, NOT_TEXT)
        // Different keys would become one.
        if ('\uFFFD' in text) lines.refuse(line, "${shown(text)} $NOT_UTF_8")
        return text.toByteArray().also {
            if (it.size > MAX_TEXT) lines.refuse(line, "the key has ${it.size} bytes, and the most is $MAX_TEXT")
        }
    }

    private fun nextInList() = generateSequence(lines::next).find { !it.text.all(::isPadding) }

    private fun nextKey(): Key? {
        val layout = layout
        return nextRow()?.let { line -> layout.keyIn(line).also { demandOneKind(it, line) } }
    }

    private fun nextRow(): Line? {
        while (true) {
            val line = lines.next() ?: return null
            when {
                Trimmings.isEmpty(line.text) -> Unit
                Trimmings.kindOf(line.text) == null -> return line
                else -> skipEnding(line)
            }
        }
    }

    private fun demandOneKind(key: Key, line: Line) {
        if (key.long != null && key.uuid != null) return
        if (decidingLine == 0L) {
            decidingLine = line.number
            hasUuids = key.uuid != null
        } else if (hasUuids != (key.uuid != null)) {
            val (here, there) = if (hasUuids) "a 64-bit key" to "a UUID" else "a UUID" to "a 64-bit key"
            lines.refuse(line, "it has $here, but line $decidingLine has $there; a file must not mix the two kinds")
        }
    }

    override fun close() = source.close()

    /** Among the keys, a line such as `--` may stand for a lost one, so only more trimmings may follow it. */
    private fun skipEnding(first: Line) {
        for (line in generateSequence(first) { lines.next() }.filterNot { Trimmings.isEmpty(it.text) }) {
            val kind = Trimmings.kindOf(line.text)
                ?: lines.refuse(line, "${shown(bare(line.text))} is below the table's end on line ${first.number}")
            skip(line, kind)
        }
    }

    private fun skip(line: Line, kind: String) {
        val text = line.text.trim(::isPadding)
        val isOneValue = text.count { it == '"' } <= 2
        onSkip("${lines.name}, line ${line.number}: skipped the $kind ${shown(if (isOneValue) bare(text) else text)}")
    }

    companion object {
        const val MAX_LINE = 1024
        const val MAX_TEXT = 65_535
        const val MAX_HEADINGS = 10
        private const val NOT_UTF_8 =
            "has bytes that are not UTF-8, or the U+FFFD that stands for such bytes; export the keys again as UTF-8"

        /** What messages call a file. */
        fun nameOf(file: Path): String = if (isStandardInput(file)) "standard input" else file.toString()

        /** Opens a file, or standard input for `-`. */
        fun open(file: Path, column: Column?, isText: Boolean, onSkip: (String) -> Unit): KeyReader = try {
            // Unlike Files.newInputStream on JDK 17, this reads pipes too.
            val source = if (isStandardInput(file)) System.`in` else FileInputStream(file.toFile())
            KeyReader(nameOf(file), source, column, isText, onSkip)
        } catch (e: FileNotFoundException) {
            val message = when {
                file.isDirectory() -> "$file is a directory, not a file of keys"
                file.notExists() -> "$file does not exist"
                else -> "cannot read ${e.message}"
            }
            throw Failure(message, e)
        }

        private fun isStandardInput(file: Path) = file.toString() == "-"
    }
}
