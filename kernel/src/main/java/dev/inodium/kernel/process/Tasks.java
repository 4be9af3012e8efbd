package dev.inodium.kernel.process;

import static dev.inodium.vfs.Errno.ENOMEM;

import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Directory;
import dev.inodium.vfs.ErrnoException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The process table. */
public final class Tasks {
  private final Services services;
  private final Map<Integer, Task> living = new LinkedHashMap<>();
  private int lastPid;

  public Tasks(Services services) {
    this.services = services;
  }

  /** A process of root's without descriptors. */
  public Task start(int pid, Directory root) {
    lastPid = Math.max(lastPid, pid);
    return add(new Task(pid, services, root, root));
  }

  public Task fork(Task parent) throws ErrnoException {
    services.memory().requireRoom(ENOMEM);
    Task child = new Task(++lastPid, services, parent.root(), parent.workingDirectory());
    child.inherit(parent);
    return add(child);
  }

  public void exit(Task task) {
    services.waits().abortAll(task);
    task.end();
    living.remove(task.pid());
  }

  /** In order of pid. */
  public List<Task> living() {
    return List.copyOf(living.values());
  }

  public @Nullable Task find(int pid) {
    return living.get(pid);
  }

  private Task add(Task task) {
    living.put(task.pid(), task);
    return task;
  }
}
