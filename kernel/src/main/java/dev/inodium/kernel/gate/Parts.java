package dev.inodium.kernel.gate;

import static dev.inodium.vfs.OpenFlags.O_RDWR;
import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.access.ProtectedRules;
import dev.inodium.kernel.call.Creating;
import dev.inodium.kernel.call.Descriptors;
import dev.inodium.kernel.call.Drivers;
import dev.inodium.kernel.call.ExtendedAttributes;
import dev.inodium.kernel.call.FileIo;
import dev.inodium.kernel.call.Locking;
import dev.inodium.kernel.call.Mounting;
import dev.inodium.kernel.call.Opening;
import dev.inodium.kernel.call.ProcessControl;
import dev.inodium.kernel.call.Removing;
import dev.inodium.kernel.call.Renaming;
import dev.inodium.kernel.call.Status;
import dev.inodium.kernel.data.PagePool;
import dev.inodium.kernel.device.Terminal;
import dev.inodium.kernel.file.Description;
import dev.inodium.kernel.file.Listing;
import dev.inodium.kernel.file.Services;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.Namespace;
import dev.inodium.kernel.inode.SpecialFile;
import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.inode.Volumes;
import dev.inodium.kernel.internal.FaultShield;
import dev.inodium.kernel.internal.Internals;
import dev.inodium.kernel.internal.MappingTable;
import dev.inodium.kernel.internal.RuntimeNotes;
import dev.inodium.kernel.machine.Clock;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.kernel.machine.SeededRandom;
import dev.inodium.kernel.path.Walker;
import dev.inodium.kernel.process.Task;
import dev.inodium.kernel.process.Tasks;
import dev.inodium.kernel.wait.Waits;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parts of one kernel, wired together. */
public final class Parts implements Internals {
  final Gate gate;
  final Services services;
  final Volumes volumes;
  final Tasks tasks;
  final Terminal terminal;
  final Walker walker;
  final Drivers drivers;
  private final RuntimeNotes notes = new RuntimeNotes();
  final FaultShield shield = new FaultShield();
  final MappingTable mappings = new MappingTable(this::canCall, shield);

  final Opening opening;
  final Creating creating;
  final Removing removing;
  final Renaming renaming;
  final FileIo io;
  final Descriptors descriptors;
  final Status status;
  final ExtendedAttributes xattrs;
  final Locking locking;
  final Mounting mounting;
  final ProcessControl processControl;

  @Nullable UnixSystem bareSystem;

  public Parts(SystemConfig config, InstantSource time, long memoryLimit) {
    Memory memory = new Memory(memoryLimit);
    Clock clock = new Clock(time);
    Tree tree = new Tree(clock, new PagePool(memoryLimit));
    ProtectedRules protectedRules = new ProtectedRules(config.protections());
    gate = new Gate(config.suspendsCalls());
    services = new Services(tree, gate.waits(), memory);
    volumes = new Volumes(config.root(), memory, clock);
    tasks = new Tasks(services);
    terminal = new Terminal(memory);
    walker = new Walker(protectedRules, tree);
    drivers =
        new Drivers(
            services,
            config.shufflesListings()
                ? directory -> Listing.shuffled(directory, config.seed())
                : Listing::newestFirst,
            new SeededRandom(config.seed()),
            terminal);

    creating = new Creating(tree.names(), walker, protectedRules);
    opening = new Opening(services, walker, protectedRules, creating, drivers);
    removing = new Removing(tree.names(), walker);
    renaming = new Renaming(tree.names(), walker);
    io = new FileIo(services, walker);
    descriptors = new Descriptors(services, volumes.pipes());
    status = new Status(tree.attributes(), walker);
    xattrs = new ExtendedAttributes(tree.attributes(), volumes.pipes());
    locking = new Locking(services);
    mounting = new Mounting(volumes, walker, tree);
    processControl = new ProcessControl(tree.attributes(), walker);
  }

  @Override
  public <T> T locked(Supplier<T> body) {
    return gate.locked(body);
  }

  @Override
  public Tree tree() {
    return services.tree();
  }

  @Override
  public Volumes volumes() {
    return volumes;
  }

  @Override
  public Tasks tasks() {
    return tasks;
  }

  @Override
  public Walker walker() {
    return walker;
  }

  @Override
  public Waits waits() {
    return gate.waits();
  }

  @Override
  public MappingTable mappings() {
    return mappings;
  }

  @Override
  public Memory memory() {
    return services.memory();
  }

  @Override
  public Optional<UnixProcess> unobserved(int pid) {
    return locked(() -> Optional.ofNullable(tasks.find(pid)))
        .map(task -> new KernelProcess(requireNonNull(bareSystem), this, task));
  }

  @Override
  public boolean mayHaveSymlinks() {
    return volumes.mayHaveSymlinks();
  }

  @Override
  public RuntimeNotes notes() {
    return notes;
  }

  @Override
  public FaultShield shield() {
    return shield;
  }

  public Services services() {
    return services;
  }

  public Terminal terminal() {
    return terminal;
  }

  private boolean canCall(int pid) {
    return locked(
        () -> {
          Task task = tasks.find(pid);
          return task != null && !waits().hasSuspendedCall(task);
        });
  }

  /** Gives a process descriptors 0, 1 and 2: one description of a null device that has no name. */
  void openStandardDescriptors(Task task) throws ErrnoException {
    Namespace names = services.tree().names();
    Entry node =
        names.createUnnamed(
            null,
            new SpecialFile(
                names.birth(volumes.console(), 0666, 0, 0),
                FileType.CHARACTER_DEVICE,
                Drivers.NULL));
    Description file = drivers.open(node, O_RDWR, task.credentials());
    names.release(node);
    for (int fd = 0; fd <= 2; fd++) {
      task.descriptors().replace(fd, file, false);
    }
    file.release();
  }
}
