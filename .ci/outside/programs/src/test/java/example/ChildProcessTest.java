package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.inodium.fuse.FuseMount;
import dev.inodium.kernel.Kernel;
import org.junit.jupiter.api.Test;

class ChildProcessTest {
  @Test
  void aChildWritesIntoTheKernel() throws Exception {
    try (Kernel kernel = Kernel.create();
        FuseMount mount = FuseMount.of(kernel.init())) {
      Process child =
          new ProcessBuilder("sh", "-c", "echo hi > \"$0\"/f", mount.path().toString()).start();

      assertEquals(0, child.waitFor());
      assertEquals(3, kernel.init().stat("/f").size());
    }
  }
}
