package dev.inodium.kernel.file;

import dev.inodium.kernel.wait.Wait;

/**
 * A wait that keeps its description open, since another thread may close the descriptor meanwhile.
 *
 * @param <T> what the call returns
 */
public abstract class FileWait<T> implements Wait<T> {
  private final Description file;

  protected FileWait(Description file) {
    this.file = file;
  }

  @Override
  public final Description file() {
    return file;
  }

  @Override
  public final void begin() {
    file.retain();
  }

  @Override
  public final void end() {
    giveBack();
    file.release();
  }

  /** Frees whatever else the call took while it waited. */
  protected void giveBack() {}
}
