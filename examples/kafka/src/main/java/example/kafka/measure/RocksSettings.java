package example.kafka.measure;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

/** Keeps the settings of Streams, with their Bloom filters, and adds a block cache that holds the whole store. */
public final class RocksSettings implements RocksDBConfigSetter {
    private static final Cache SHARED;

    static {
        RocksDB.loadLibrary();
        SHARED = new LRUCache(512L << 20);
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> settings) {
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(table.setBlockCache(SHARED));
        // A filter on the write buffer too, which spares most lookups of new ids a search of it.
        options.setMemtablePrefixBloomSizeRatio(0.05).setMemtableWholeKeyFiltering(true);
    }

    /** The cache outlives any one segment of the store. */
    @Override
    public void close(String store, Options options) {}
}
