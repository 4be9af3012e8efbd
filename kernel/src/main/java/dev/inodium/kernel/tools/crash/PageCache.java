package dev.inodium.kernel.tools.crash;

import dev.inodium.kernel.data.FileData;

/**
 * No disk at all: when only a process dies, the kernel keeps all that it was given. It takes a
 * write page by page, and looks for a fatal signal between pages.
 */
final class PageCache extends Disk {
  PageCache() {
    super(FileData.PAGE_SIZE, /* isVersion1= */ false);
  }
}
