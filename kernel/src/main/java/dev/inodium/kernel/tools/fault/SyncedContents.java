package dev.inodium.kernel.tools.fault;

import static dev.inodium.vfs.OpenFlags.O_APPEND;
import static dev.inodium.vfs.OpenFlags.O_DSYNC;

import dev.inodium.kernel.data.FileData;
import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.inode.RegularFile;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.vfs.Result;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * What a disk would hold of each file that has been written since its last sync. It is kept from
 * the start, because a rule that evicts may be added after the writes. Its pages are the file's own
 * old ones, so nothing is copied.
 */
final class SyncedContents {
  private final Map<RegularFile, FileData> synced = new WeakHashMap<>();

  /** Makes the call. */
  Result follow(Attempt attempt, UnixProcess process) {
    String name = attempt.call().name();
    boolean writes = name.equals("write") || name.equals("pwrite");
    if (name.equals("sync")) {
      synced.clear();
    }
    Description open = writes || CallFamilies.SYNCS.contains(name) ? attempt.file() : null;
    if (open == null || !(open.inode() instanceof RegularFile file)) {
      return attempt.call().invoke(process);
    }
    if (writes && !synced.containsKey(file)) {
      synced.put(file, file.shareData());
    }
    forgetTruncated(file);
    Result result = attempt.call().invoke(process);
    if (result instanceof Result.Success success) {
      if (!writes) {
        synced.remove(file);
      } else if (open.flags().has(O_DSYNC)) {
        int count = (Integer) success.value();
        long end =
            open.flags().has(O_APPEND)
                ? file.size()
                : name.equals("write")
                    ? open.offset()
                    : attempt.call().argument(2, Long.class) + count;
        writeThrough(file, end - count, end);
      }
    }
    return result;
  }

  private void forgetTruncated(RegularFile file) {
    FileData data = synced.get(file);
    if (data != null && data.size() > file.size()) {
      data.resize(file.size(), PagePool.NONE);
    }
  }

  private void writeThrough(RegularFile file, long from, long to) {
    FileData data = synced.get(file);
    for (long at = from; data != null && at < to; ) {
      ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(FileData.restOfPage(at), to - at));
      file.read(at, bytes, bytes.capacity());
      data.writeInPage(at, bytes.flip(), bytes.capacity(), PagePool.NONE);
      at += bytes.capacity();
    }
  }

  void evict(Description open, Tree tree) {
    if (open.inode() instanceof RegularFile file && synced.containsKey(file)) {
      forgetTruncated(file);
      tree.contents().evict(open.entry(), synced.remove(file));
    }
  }
}
