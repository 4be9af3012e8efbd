package dev.inodium.nio.channel;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.Buffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Java 22 gave {@link FileChannel} a {@code map} that returns a MemorySegment, and Lucene depends
 * on it. Source for Java 17 cannot name that type, so this class is assembled at run time:
 *
 * <pre>
 * class WithSegments extends InodiumFileChannel {
 *   WithSegments(OpenFile file) { super(file); }
 *   public MemorySegment map(MapMode mode, long position, long size, Arena arena) {
 *     return (MemorySegment) mapSegment(mode, position, size, arena);
 *   }
 * }
 * </pre>
 */
final class SegmentChannel {
  private static final String PACKAGE = "dev/inodium/nio/channel/";
  private static final String SEGMENT = "java/lang/foreign/MemorySegment";
  private static final String MAP_ARGUMENTS = "(Ljava/nio/channels/FileChannel$MapMode;JJ";

  /** The constant pool, numbered from 1: a string, or a tag with the numbers that it refers to. */
  private static final List<Object> CONSTANTS =
      List.of(
          /* 1 */ PACKAGE + "WithSegments", /* 2: class */
          new int[] {7, 1},
          /* 3 */ PACKAGE + "InodiumFileChannel", /* 4: class */
          new int[] {7, 3},
          /* 5 */ SEGMENT, /* 6: class */
          new int[] {7, 5},
          /* 7 */ "<init>", /* 8 */
          "(L" + PACKAGE + "OpenFile;)V", /* 9: name and type */
          new int[] {12, 7, 8}, /* 10: method */
          new int[] {10, 4, 9},
          /* 11 */ "mapSegment", /* 12 */
          MAP_ARGUMENTS + "Ljava/lang/Object;)Ljava/lang/Object;", /* 13: name and type */
          new int[] {12, 11, 12}, /* 14: method */
          new int[] {10, 4, 13},
          /* 15 */ "map", /* 16 */
          MAP_ARGUMENTS + "Ljava/lang/foreign/Arena;)L" + SEGMENT + ";", /* 17 */
          "Code");

  private static final @Nullable Constructor<?> CONSTRUCTOR =
      Runtime.version().feature() >= 21 ? define() : null;

  /**
   * Keeps memory until its arena closes, which the global one never does. A buffer hashes by
   * content, hence the wrappers.
   */
  private static final Set<AtomicReference<Buffer>> IN_ARENAS = ConcurrentHashMap.newKeySet();

  private SegmentChannel() {}

  static FileChannel create(OpenFile file) {
    try {
      return CONSTRUCTOR == null
          ? new InodiumFileChannel(file)
          : (FileChannel) CONSTRUCTOR.newInstance(file);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot create a channel", e);
    }
  }

  /** The buffer as a segment that lives as long as the arena. */
  static Object segmentOf(Buffer buffer, Object arena) {
    AtomicReference<Buffer> hold = new AtomicReference<>(buffer);
    Consumer<Object> release = closed -> IN_ARENAS.remove(hold);
    IN_ARENAS.add(hold);
    try {
      Class<?> type = Class.forName(SEGMENT.replace('/', '.'));
      Object segment = type.getMethod("ofBuffer", Buffer.class).invoke(null, buffer);
      return type.getMethod("reinterpret", Class.forName("java.lang.foreign.Arena"), Consumer.class)
          .invoke(segment, arena, release);
    } catch (ReflectiveOperationException e) {
      IN_ARENAS.remove(hold);
      if (e.getCause() instanceof RuntimeException refused) {
        throw refused;
      }
      throw new LinkageError("cannot create a memory segment", e);
    }
  }

  private static Constructor<?> define() {
    try {
      return MethodHandles.lookup().defineClass(assemble()).getConstructor(OpenFile.class);
    } catch (IOException | ReflectiveOperationException e) {
      throw new LinkageError("cannot define the channel class", e);
    }
  }

  /** See chapter 4 of the Java Virtual Machine Specification. */
  private static byte[] assemble() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    shorts(out, 0xcafe, 0xbabe, 0, 61, CONSTANTS.size() + 1);
    for (Object constant : CONSTANTS) {
      if (constant instanceof int[] entry) {
        out.writeByte(entry[0]);
        shorts(out, Arrays.copyOfRange(entry, 1, entry.length));
      } else {
        out.writeByte(1);
        out.writeUTF((String) constant);
      }
    }
    // A final class, its superclass, no interfaces, no fields, two methods.
    shorts(out, 0x30, 2, 4, 0, 0, 2);
    // aload_0, aload_1, invokespecial 10, return
    method(out, 7, 8, "2a 2b b7000a b1");
    // aload_0, aload_1, lload_2, lload 4, aload 6, invokevirtual 14, checkcast 6, areturn
    method(out, 15, 16, "2a 2b 20 1604 1906 b6000e c00006 b0");
    shorts(out, 0);
    return bytes.toByteArray();
  }

  private static void method(DataOutputStream out, int name, int type, String hex)
      throws IOException {
    byte[] code = HexFormat.of().parseHex(hex.replace(" ", ""));
    // Public, with only a Code attribute, which has room for seven operands and seven locals.
    shorts(out, 1, name, type, 1, 17, 0, 12 + code.length, 7, 7, 0, code.length);
    out.write(code);
    shorts(out, 0, 0);
  }

  private static void shorts(DataOutputStream out, int... values) throws IOException {
    for (int value : values) {
      out.writeShort(value);
    }
  }
}
