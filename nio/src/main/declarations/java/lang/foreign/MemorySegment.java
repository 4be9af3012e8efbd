package java.lang.foreign;

import java.nio.Buffer;
import java.util.function.Consumer;

/** What the provider uses of a type of Java 21, for the compiler. No class file is made of it. */
public interface MemorySegment {
  @SuppressWarnings("DoNotCallSuggester") // The real one is called.
  static MemorySegment ofBuffer(Buffer buffer) {
    throw new LinkageError("only a declaration");
  }

  MemorySegment reinterpret(Arena arena, Consumer<MemorySegment> cleanup);
}
