package dev.inodium.kernel.tools.race;

import dev.inodium.kernel.inode.Directory;
import dev.inodium.kernel.inode.Entry;
import dev.inodium.kernel.inode.MutationListener;
import dev.inodium.vfs.Bytes;
import org.jspecify.annotations.Nullable;

/** Notices that the tree has changed in any way. */
public final class AnyChange implements MutationListener {
  private final Runnable action;

  public AnyChange(Runnable action) {
    this.action = action;
  }

  @Override
  public void entryAdded(Entry entry) {
    action.run();
  }

  @Override
  public void entryRemoved(Entry entry) {
    action.run();
  }

  @Override
  public void entryMoved(Entry entry, Directory from, Bytes oldName, @Nullable Entry replaced) {
    action.run();
  }

  @Override
  public void entriesExchanged(Entry first, Entry second) {
    action.run();
  }

  @Override
  public void written(Entry file, long offset, int count) {
    action.run();
  }

  @Override
  public void punched(Entry file, long offset, long count) {
    action.run();
  }

  @Override
  public void resized(Entry file) {
    action.run();
  }

  @Override
  public void attributesChanged(Entry entry) {
    action.run();
  }
}
