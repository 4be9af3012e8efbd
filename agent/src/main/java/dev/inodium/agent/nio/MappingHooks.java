package dev.inodium.agent.nio;

import dev.inodium.agent.jdk.Jdk;
import dev.inodium.agent.weave.Hook;
import dev.inodium.nio.channel.MappedMemory;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** What the JDK does to the memory of mapped buffers and segments. */
public final class MappingHooks {
  private static final VarHandle OWNER = Jdk.field(FileDescriptor.class, "parent", Closeable.class);

  private MappingHooks() {}

  public static @Nullable Object force(
      @Nullable FileDescriptor descriptor,
      long address,
      boolean nonVolatile,
      long index,
      long length) {
    if (descriptor == null || !((Closeable) OWNER.get(descriptor) instanceof MappedMemory memory)) {
      return null;
    }
    try {
      memory.force(address + index, length);
      return Hook.NOTHING;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Telling the system to drop pages that no file backs would fill them with zeros. */
  public static @Nullable Object unload(long address) {
    return MappedMemory.isInSegment(address) ? Hook.NOTHING : null;
  }
}
