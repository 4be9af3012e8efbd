package dev.inodium.conformance.laws;

import dev.inodium.conformance.Backend;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/**
 * Every law of the file system, as seeded jqwik properties. A test class extends this and names its
 * backend.
 */
@AddLifecycleHook(value = SkipWithoutHost.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public abstract class Laws
    implements NameLaws,
        DataLaws,
        PermissionLaws,
        TimeLaws,
        LockLaws,
        PipeLaws,
        MountLaws,
        SequenceLaws {
  /** For subclasses. */
  protected Laws() {}

  /** The backend under test. It is asked for often, and never closed. */
  @Override
  public abstract Backend backend();
}
