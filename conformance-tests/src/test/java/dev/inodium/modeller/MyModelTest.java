package dev.inodium.modeller;

import dev.inodium.conformance.Backend;
import dev.inodium.conformance.laws.Conformance;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.SystemConfig;
import dev.inodium.vfs.TreeEntry;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.UnixSystem;
import java.util.List;

/** The example of docs/students.md, from another package as a user's would be. */
class MyModelTest extends Conformance {
  @Override
  public Backend backend() {
    return config -> new MyModel(config);
  }

  /** Stands for a user's class. */
  record MyModel(UnixSystem inner) implements UnixSystem {
    MyModel(SystemConfig config) {
      this(Backend.emulator().boot(config));
    }

    @Override
    public UnixProcess init() {
      return inner.init();
    }

    @Override
    public List<TreeEntry> dump() throws ErrnoException {
      return inner.dump();
    }

    @Override
    public void close() {
      inner.close();
    }
  }
}
