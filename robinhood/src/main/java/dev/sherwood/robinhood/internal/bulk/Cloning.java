package dev.sherwood.robinhood.internal.bulk;

import static dev.sherwood.robinhood.internal.table.PairTable.PAIRS;

import dev.sherwood.robinhood.internal.directory.Build;
import dev.sherwood.robinhood.internal.directory.Directory;
import dev.sherwood.robinhood.internal.segment.Block;
import dev.sherwood.robinhood.internal.segment.Segment;
import dev.sherwood.robinhood.internal.table.Payload;
import dev.sherwood.robinhood.internal.table.Reading;
import dev.sherwood.robinhood.internal.table.Table;
import dev.sherwood.robinhood.internal.table.ValueWord;

/**
 * Copies what a scan sees of a table of primitives. The copy hashes as its original does, so each segment's words are
 * already partitioned and sorted. Nobody else can see the copy yet, so nothing in it needs to be frozen.
 */
public final class Cloning {
    /** A table that has only grown has four times this share of its room filled, or more. */
    private static final int SPARSE = 16;

    private final Table source;
    private final Table target;
    private final Block block;
    private final Payload payload = new Payload();
    private long[] pairs = {};

    private Cloning(Table source, Table target) {
        this.source = source;
        this.target = target;
        block = new Block(source.layout(), source.layout().hasValueWords());
    }

    /**
     * The target must be new, with the source's {@linkplain Table#seed seed} and a sizing that reserves nothing. It
     * would have as many segments as the source for good. So if those are nearly empty, this does nothing and returns
     * false.
     */
    public static boolean tryCopy(Table source, Table target) {
        if (source.count() >> source.deepest() < target.sizing().mostAt(source.deepest()) / SPARSE) {
            return false;
        }
        Cloning cloning = new Cloning(source, target);
        for (int position = 0; position < Directory.POSITIONS; ) {
            long hash = Directory.hashAt(position);
            long[] segment = source.current(hash);
            position += source.span(segment);
            if (!Segment.isEmpty(segment, source.layout().step())) {
                cloning.copy(segment, hash);
            }
        }
        return true;
    }

    private void copy(long[] segment, long hash) {
        Reading.whole(source, segment, hash, block);
        int depth = source.depthOf(segment);
        long[] place = target.current(hash);
        for (; target.depthOf(place) < depth; place = target.current(hash)) {
            target.publish(place, hash, new Build(target, target.depthOf(place), true).of(pairs, 0), 0);
        }
        boolean hasValues = source.layout().hasValueWords();
        int end = hasValues ? readPairs(segment, hash) : block.size();
        Object node = new Build(target, depth, false).of(hasValues ? pairs : block.words(), end);
        target.publish(place, hash, node, end / source.layout().step());
    }

    /** Makes slots of the block's words and their values, and returns the index after the last. */
    private int readPairs(long[] segment, long hash) {
        long[] words = block.words();
        if (pairs.length < 2 * block.size()) {
            pairs = new long[2 * words.length];
        }
        int end = 0;
        for (int at = 0; at < block.size(); at++) {
            if (source.fetch(segment, block.index(at), words[at], PAIRS.hashOf(words[at], hash), payload)) {
                pairs[end++] = words[at];
                pairs[end++] = payload.value;
            }
        }
        ValueWord.encode(pairs, end);
        return end;
    }
}
