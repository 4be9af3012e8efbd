package dev.inodium.agent.weave;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

class WeaverTest {
  public static final class NoHooks {}

  @Test
  void aMethodWithoutAHookIsRefusedBeforeAnythingChanges() throws Exception {
    Method unknown = File.class.getMethod("length");

    assertThatThrownBy(() -> new Weaver().onEntry(unknown, NoHooks.class))
        .isInstanceOf(LinkageError.class)
        .hasMessageContaining("does not know: public long java.io.File.length()");
  }
}
