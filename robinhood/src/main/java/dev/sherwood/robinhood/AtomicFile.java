package dev.sherwood.robinhood;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Replaces a file so that a crash at any moment leaves either the old one or the new one, whole. */
public final class AtomicFile {
    private static final String DRAFT = ".draft";
    private static final int BUFFER_BYTES = 1 << 16;

    /** As many symbolic links as Linux follows. */
    private static final int MOST_LINKS = 40;

    /** The drafts that this process is writing. Any other is taken for that of a save that was killed. */
    private static final Set<Path> UNDER_WAY = ConcurrentHashMap.newKeySet();

    /** Writes the contents of a file. */
    @FunctionalInterface
    public interface Contents {
        /** Writes to a stream that is buffered. It may close the stream, and need not. */
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicFile() {}

    /**
     * Writes a hidden draft beside the file, syncs it to disk, renames it over the file, and syncs the folder where the
     * system allows that. The file need not exist, but its folder must. The new file has the old one's POSIX
     * permissions, and its group if the user may give that. Its owner is the user. A symbolic link is followed, and
     * stays.
     *
     * <p>If {@code contents} throws, the old file is unchanged and the draft is deleted. The draft of a save that was
     * killed is deleted by the next save of that file. Threads may save one file at the same time, and the last to end
     * wins. If two processes do, the earlier call may fail.
     *
     * @throws IOException if writing fails. The old file is then unchanged, unless only the sync of the folder failed.
     */
    public static void write(Path path, Contents contents) throws IOException {
        Objects.requireNonNull(contents, "contents");
        Path file = resolve(Objects.requireNonNull(path, "path"));
        Path folder = Objects.requireNonNull(file.getParent());
        // A digest of the name, since the name itself may be as long as the system allows.
        String stem =
                "." + UUID.nameUUIDFromBytes(String.valueOf(file.getFileName()).getBytes(StandardCharsets.UTF_8));
        deleteAbandoned(folder, stem);
        Path draft = folder.resolve(stem + "." + UUID.randomUUID() + DRAFT);
        UNDER_WAY.add(draft);
        try {
            fill(draft, file, contents);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (Throwable e) {
            try {
                Files.deleteIfExists(draft);
            } catch (IOException also) {
                e.addSuppressed(also);
            }
            throw e;
        } finally {
            UNDER_WAY.remove(draft);
        }
        sync(folder);
    }

    /** The file itself, by the one name that it has with no links. */
    private static Path resolve(Path path) throws IOException {
        Path file = path.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(file); links++) {
            if (links == MOST_LINKS) {
                throw new FileSystemException(path.toString(), null, "its symbolic links form a loop");
            }
            file = file.resolveSibling(Files.readSymbolicLink(file));
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new FileSystemException(path.toString(), null, "it is not a regular file");
        }
        return Objects.requireNonNull(file.getParent()).toRealPath().resolve(file.getFileName());
    }

    private static void deleteAbandoned(Path folder, String stem) throws IOException {
        try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, stem + ".*" + DRAFT)) {
            for (Path draft : drafts) {
                if (!UNDER_WAY.contains(draft)) {
                    Files.deleteIfExists(draft);
                }
            }
        }
    }

    private static void fill(Path draft, Path file, Contents contents) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        PosixFileAttributes old = view == null || Files.notExists(file) ? null : view.readAttributes();
        try (FileChannel channel = create(draft, old)) {
            if (old != null) {
                inherit(draft, old);
            }
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES) {
                @Override
                public void close() throws IOException {
                    flush();
                }
            };
            contents.writeTo(out);
            out.flush();
            channel.force(true);
        }
    }

    /** Until it has the old file's permissions, the draft is its owner's alone. */
    private static FileChannel create(Path draft, @Nullable PosixFileAttributes old) throws IOException {
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        return old == null
                ? FileChannel.open(draft, options)
                : FileChannel.open(
                        draft,
                        options,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    /** It changes only what differs, since some file systems refuse any change. */
    private static void inherit(Path draft, PosixFileAttributes old) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        try {
            if (!view.readAttributes().group().equals(old.group())) {
                view.setGroup(old.group());
            }
        } catch (FileSystemException e) {
            // This user is not in that group.
        }
        if (!view.readAttributes().permissions().equals(old.permissions())) {
            view.setPermissions(old.permissions());
        }
    }

    private static void sync(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows cannot open a folder, and some file systems cannot sync one. Java has no class for that error.
            if (!(e instanceof FileSystemException)
                    && !String.valueOf(e.getMessage()).matches("Invalid argument|.*not supported")) {
                throw e;
            }
        }
    }
}
