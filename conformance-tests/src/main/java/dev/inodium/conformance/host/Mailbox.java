package dev.inodium.conformance.host;

import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.FileCalls;
import dev.inodium.vfs.Flags;
import dev.inodium.vfs.Numbered;
import dev.inodium.vfs.PathName;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Where the JVM leaves one worker a system call, and the worker its result. */
public final class Mailbox {
  /** As an argument, stands for the address of the area that {@link #data} shows. */
  public static final Object DATA = new Object();

  static final int ANSWERED = 0;
  static final int REQUESTED = 1;
  static final int ACCEPTED = 2;

  private static final int STATE = 0x00;
  private static final int NUMBER = 0x08;
  private static final int ARGUMENTS = 0x10;
  private static final int RESULT = 0x40;
  private static final int CHILD = 0x48;
  private static final int TIMEOUT = 0x80;
  private static final int COPIES = 0x100;
  private static final int DATA_START = 512 * 1024;
  private static final int GUARD = DATA_START + FileCalls.MAX_READ;
  static final int GUARD_SIZE = 4096;
  static final int SIZE = GUARD + GUARD_SIZE;

  /** Longer than any path or name may be, so that cutting one here changes no result. */
  private static final int LONGEST_STRING = 2 * PathName.PATH_MAX;

  private static final int KEPT_DATA = 256 * 1024;
  private static final int MADV_REMOVE = 9;
  private static final long SPIN_NANOS = 40_000;
  private static final VarHandle INTS =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private final ByteBuffer memory;
  private final long addressInJvm;
  private final long address;
  private boolean grown;

  Mailbox(ByteBuffer memory, long address) {
    this.memory = memory;
    this.addressInJvm = Libc.address(memory);
    this.address = address;
  }

  /** Where the worker sees it. */
  long address() {
    return address;
  }

  public long dataAddress() {
    return address + DATA_START;
  }

  /** The page after the data, which the worker can make inaccessible to stop a huge read. */
  long guardAddress() {
    return address + GUARD;
  }

  /** The first bytes of the area for what a call reads or writes. */
  public ByteBuffer data(int length) {
    grown |= length > KEPT_DATA;
    return memory.slice(DATA_START, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Gives the memory of a large transfer back. */
  void shrink() {
    if (grown) {
      Libc.call(Sys.MADVISE, addressInJvm + DATA_START, FileCalls.MAX_READ, MADV_REMOVE, 0);
    }
    grown = false;
  }

  /** Prepares for a worker that is about to start, and will say so by answering. */
  void expectWorker() {
    INTS.setVolatile(memory, STATE, ACCEPTED);
  }

  /** Posts a call. Numbers and flags go by value; text and buffers are copied and go by address. */
  public void post(Sys sys, @Nullable Mailbox child, Object... arguments) {
    ByteBuffer copies = memory.slice(0, DATA_START).position(COPIES);
    for (int i = 0; i < 6; i++) {
      memory.putLong(ARGUMENTS + 8 * i, i < arguments.length ? pass(arguments[i], copies) : 0);
    }
    memory.putLong(NUMBER, sys.number).putLong(CHILD, child == null ? 0 : child.address);
    INTS.setVolatile(memory, STATE, REQUESTED);
    Libc.call(Sys.FUTEX, addressInJvm + STATE, 1, 1, 0);
  }

  private long pass(Object argument, ByteBuffer copies) {
    if (argument instanceof Number number) {
      return number.longValue();
    }
    if (argument instanceof Flags<?> flags) {
      return flags.bits();
    }
    if (argument instanceof Numbered constant) {
      return constant.number();
    }
    if (argument == DATA) {
      return dataAddress();
    }
    long start = address + copies.position((copies.position() + 7) & ~7).position();
    if (argument instanceof ByteBuffer struct) {
      copies.put(struct.duplicate().clear());
    } else {
      Bytes text =
          argument instanceof PathName path
              ? path.bytes()
              : argument instanceof Bytes bytes ? bytes : Bytes.of((String) argument);
      copies.put(text.slice(0, Math.min(text.length(), LONGEST_STRING)).asBuffer()).put((byte) 0);
    }
    return start;
  }

  int state() {
    return (int) INTS.getVolatile(memory, STATE);
  }

  /** Waits for the answer for about this long at most, and says whether it has come. */
  boolean awaitAnswer(long nanos) {
    long start = System.nanoTime();
    while (state() != ANSWERED && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
    int seen = state();
    if (seen != ANSWERED) {
      memory.putLong(TIMEOUT, 0).putLong(TIMEOUT + 8, nanos);
      Libc.call(Sys.FUTEX, addressInJvm + STATE, 0, seen, addressInJvm + TIMEOUT);
    }
    return state() == ANSWERED;
  }

  /** What the call returned, or minus its errno. */
  long result() {
    return memory.getLong(RESULT);
  }
}
