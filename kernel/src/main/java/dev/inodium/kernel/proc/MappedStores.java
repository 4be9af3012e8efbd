package dev.inodium.kernel.proc;

import dev.inodium.kernel.Kernel;
import dev.inodium.kernel.inside.Inside;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.notation.Call;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The writable mappings of a kernel's processes. Java cannot see a store to memory, so a runtime
 * writes them to the file later, through a descriptor that it keeps. The kernel asks for that when
 * it would otherwise miss stores that Linux has.
 */
public final class MappedStores {
  /** The descriptor through which a mapping is written. */
  public record Holder(int pid, int fd) {}

  private final Map<Holder, Runnable> writers = new LinkedHashMap<>();
  private final Set<Thread> asking = ConcurrentHashMap.newKeySet();

  /** Empty for a process of another backend. */
  public static Optional<MappedStores> of(UnixProcess process) {
    return process.system() instanceof Kernel kernel
        ? Optional.of(Inside.of(kernel).mappedStores())
        : Optional.empty();
  }

  public synchronized void add(Holder holder, Runnable writeBack) {
    writers.put(holder, writeBack);
  }

  public synchronized void remove(Holder holder) {
    writers.remove(holder);
  }

  public synchronized List<Holder> holders() {
    return List.copyOf(writers.keySet());
  }

  /** Whether the call is one by which a mapping is written. */
  public synchronized boolean owns(int pid, Call call) {
    return !call.arguments().isEmpty()
        && call.arguments().get(0) instanceof Integer fd
        && writers.containsKey(new Holder(pid, fd));
  }

  public void writeBackAll() {
    copy().values().forEach(this::ask);
  }

  public void writeBack(int pid) {
    copy()
        .forEach(
            (holder, writeBack) -> {
              if (holder.pid == pid) {
                ask(writeBack);
              }
            });
  }

  private void ask(Runnable writeBack) {
    boolean outermost = asking.add(Thread.currentThread());
    try {
      writeBack.run();
    } finally {
      if (outermost) {
        asking.remove(Thread.currentThread());
      }
    }
  }

  /** Whether this thread's calls stand for stores that the kernel asked for, which cannot fail. */
  public boolean isAsking() {
    return asking.contains(Thread.currentThread());
  }

  /** The last writing of a process that is about to end. */
  public void retire(int pid) {
    writeBack(pid);
    synchronized (this) {
      writers.keySet().removeIf(holder -> holder.pid == pid);
    }
  }

  /** Writing makes calls, which must not wait for the kernel while this object is locked. */
  private synchronized Map<Holder, Runnable> copy() {
    return writers.isEmpty() ? Map.of() : new LinkedHashMap<>(writers);
  }
}
