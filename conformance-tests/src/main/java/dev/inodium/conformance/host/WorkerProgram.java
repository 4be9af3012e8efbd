package dev.inodium.conformance.host;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * The program that every worker runs, as an x86-64 executable. A JVM can neither fork nor live
 * without its files, and a C program would need a compiler on every user's machine; this needs only
 * the kernel.
 *
 * <p>It maps the mailboxes, and then for ever: replies, waits for a request, and makes that system
 * call. The offsets from {@code rbx} are the fields of {@link Mailbox}.
 */
final class WorkerProgram {
  private static final long LOAD_ADDRESS = 0x400000;
  private static final int HEADER_BYTES = 64 + 56;

  /** A signal handler that does nothing, so that a signal only interrupts the call. */
  static final long HANDLER = LOAD_ADDRESS + HEADER_BYTES;

  static final long RETURN_FROM_HANDLER = HANDLER + 1;

  /**
   * Some tens of microseconds, in which the next request usually comes, and which cost less than
   * sleeping.
   */
  private static final int SPINS = 600;

  private final ByteBuffer out =
      ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN).position(HEADER_BYTES);

  private WorkerProgram() {}

  /** The executable of a worker that finds the mailboxes' file open under this descriptor. */
  static byte[] executable(int mailboxFd) {
    WorkerProgram program = new WorkerProgram();
    int entry = program.assemble(mailboxFd);
    return program.withHeader(entry);
  }

  private int assemble(int mailboxFd) {
    emit("c3"); // ret
    emit("b8 0f000000 0f05"); // rt_sigreturn()

    int entry = out.position();
    emit("48bf").putLong(Mailboxes.ADDRESS); // mov rdi, address
    emit("48be").putLong(Mailboxes.SIZE); // mov rsi, size
    emit("ba 03000000"); // mov edx, PROT_READ | PROT_WRITE
    emit("41ba 11000000"); // mov r10d, MAP_SHARED | MAP_FIXED
    emit("41b8").putInt(mailboxFd); // mov r8d, fd
    emit("4531c9"); // xor r9d, r9d
    emit("b8 09000000 0f05"); // mmap()
    emit("488b18"); // mov rbx, [rax]: the first word says which mailbox is ours
    emit("31c0"); // xor eax, eax

    int reply = out.position();
    emit("48894340"); // mov [rbx + RESULT], rax
    emit("c703").putInt(Mailbox.ANSWERED); // mov [rbx + STATE], ANSWERED
    futex(1, 1); // FUTEX_WAKE
    int await = out.position();
    emit("b9").putInt(SPINS); // mov ecx, SPINS
    int spin = out.position();
    emit("833b").put((byte) Mailbox.ANSWERED); // cmp [rbx + STATE], ANSWERED
    int toServe = emit("75 00").position(); // jne serve
    emit("f390"); // pause
    emit("ffc9"); // dec ecx
    jump("0f85", spin); // jnz spin
    futex(0, Mailbox.ANSWERED); // FUTEX_WAIT
    jump("e9", await); // jmp await

    out.put(toServe - 1, (byte) (out.position() - toServe));
    emit("c703").putInt(Mailbox.ACCEPTED); // mov [rbx + STATE], ACCEPTED
    emit("488b4308"); // mov rax, [rbx + NUMBER]
    emit("488b7b10 488b7318 488b5320"); // rdi, rsi, rdx: the first arguments
    emit("4c8b5328 4c8b4330 4c8b4b38"); // r10, r8, r9: the others
    emit("4c8b6348"); // mov r12, [rbx + CHILD]
    emit("0f05"); // syscall
    emit("4885c0"); // test rax, rax
    jump("0f85", reply); // jnz reply
    emit("4d85e4"); // test r12, r12
    emit("490f45dc"); // cmovnz rbx, r12: the child of a fork moves to its own mailbox
    jump("e9", reply); // jmp reply
    return entry;
  }

  private void futex(int operation, int value) {
    emit("4889df"); // mov rdi, rbx
    emit("be").putInt(operation); // mov esi, operation
    emit("ba").putInt(value); // mov edx, value
    emit("4531d2"); // xor r10d, r10d
    emit("b8 ca000000 0f05"); // futex()
  }

  private void jump(String opcode, int target) {
    emit(opcode).putInt(target - (out.position() + 4));
  }

  private ByteBuffer emit(String hex) {
    return out.put(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  /** One segment, which is the whole file. See elf(5). */
  private byte[] withHeader(int entry) {
    int size = out.position();
    out.position(0);
    emit("7f454c46 02 01 01 00 0000000000000000"); // ELF, 64 bits, little-endian
    emit("0200 3e00 01000000"); // an executable for x86-64
    out.putLong(LOAD_ADDRESS + entry).putLong(64).putLong(0).putInt(0);
    emit("4000 3800 0100 0000 0000 0000"); // one program header, no sections
    emit("01000000 05000000"); // PT_LOAD, to be read and run
    out.putLong(0)
        .putLong(LOAD_ADDRESS)
        .putLong(LOAD_ADDRESS)
        .putLong(size)
        .putLong(size)
        .putLong(4096);
    return Arrays.copyOf(out.array(), size);
  }
}
