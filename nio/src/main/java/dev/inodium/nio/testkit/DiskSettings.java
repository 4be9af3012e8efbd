package dev.inodium.nio.testkit;

import dev.inodium.kernel.Faults;
import dev.inodium.kernel.Kernel;
import dev.inodium.nio.Inodium;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.notation.Interceptor;
import java.nio.file.FileSystem;
import java.time.InstantSource;

/** What a test's annotation says of its file system. A {@code gid} of -1 is the {@code uid}. */
public record DiskSettings(
    int uid, int gid, long capacity, long seed, boolean shuffledListings, boolean frozenClock) {
  public DiskSettings {
    gid = gid == -1 ? uid : gid;
  }

  public FileSystem newFileSystem(Faults faults, Interceptor recorder) {
    Kernel.Builder kernel =
        Kernel.builder()
            .config(SystemConfig.DEFAULT.withRoot(SystemConfig.DEFAULT.root().withSize(capacity)))
            .seed(seed)
            .shuffledListings(shuffledListings)
            .faults(faults)
            .intercept(recorder);
    if (!frozenClock) {
      kernel.clock(InstantSource.system());
    }
    return Inodium.newFileSystem(kernel.build(), uid, gid);
  }
}
