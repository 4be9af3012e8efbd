package dev.inodium.kernel.tools.crash;

import static java.util.Objects.requireNonNull;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.kernel.path.EntryPaths;
import dev.inodium.vfs.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns changes to directories into effects. */
final class NameEffects implements MutationListener {
  private final Nodes nodes;
  private final EffectLog log;
  private final Disk disk;

  NameEffects(Nodes nodes, EffectLog log, Disk disk) {
    this.nodes = nodes;
    this.log = log;
    this.disk = disk;
  }

  @Override
  public void entryAdded(Entry entry) {
    Effect effect = add(entry, "adds the name " + EntryPaths.of(entry), List.of(bind(entry)));
    if (!effect.operation.site.callName().startsWith("link")) {
      disk.created(effect);
    }
    disk.ordered(effect);
  }

  @Override
  public void entryRemoved(Entry entry) {
    Effect effect =
        add(
            entry,
            "removes the name " + EntryPaths.of(entry),
            List.of(new Change.Binding(slot(entry), null)));
    requireEmptied(effect, entry);
    disk.ordered(effect);
  }

  @Override
  public void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {
    Effect effect =
        add(
            entry,
            "renames " + EntryPaths.of(from, oldName) + " to " + EntryPaths.of(entry),
            List.of(new Change.Binding(nodes.slot(from, oldName), null), bind(entry)));
    if (replaced != null) {
      requireEmptied(effect, replaced);
    }
    disk.orderMove(effect, nodes.of(from), slot(entry).directory, replaced != null);
    disk.ordered(effect);
  }

  @Override
  public void entriesExchanged(Entry first, Entry second) {
    Effect effect =
        add(
            first,
            "exchanges " + EntryPaths.of(first) + " and " + EntryPaths.of(second),
            List.of(bind(first), bind(second)));
    disk.orderMove(effect, slot(first).directory, slot(second).directory, /* replaces= */ false);
    disk.orderMove(effect, slot(second).directory, slot(first).directory, /* replaces= */ false);
    disk.ordered(effect);
  }

  /** A directory goes only after what was moved out of it, which would otherwise go with it. */
  private void requireEmptied(Effect effect, Entry removed) {
    effect.requireAll(
        nodes.of(removed.inode()).entryEffects.stream().filter(other -> other != effect).toList());
  }

  private Effect add(Entry entry, String words, List<Change.Binding> bindings) {
    Effect effect = log.add(new Change.Names(bindings, words), nodes.of(entry.inode()));
    effect.operation.time = entry.inode().stat().ctime();
    disk.order(effect);
    for (Change.Binding binding : bindings) {
      Slot slot = binding.slot();
      Node old = slot.inodeAfter(slot.versions.last());
      if (old != null) {
        old.names--;
        old.namings.add(effect);
      }
      slot.versions.add(effect);
      slot.directory.entryEffects.add(effect);
      slot.directory.noteModified(effect.operation);
      Node named = binding.inode();
      if (named != null) {
        named.names++;
        named.namedBy.add(slot);
        named.namings.add(effect);
        named.lastNaming = effect;
        named.parent = slot.directory;
      }
    }
    return effect;
  }

  private Change.Binding bind(Entry entry) {
    return new Change.Binding(slot(entry), nodes.of(entry.inode()));
  }

  private Slot slot(Entry entry) {
    return nodes.slot(requireNonNull(entry.parent()), entry.name());
  }
}
