package dev.inodium.nio.attribute;

import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.ERANGE;

import dev.inodium.nio.jdk.Restart;
import dev.inodium.nio.path.InodiumPath;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.UnixProcess;
import dev.inodium.vfs.XattrFlags;
import java.io.IOException;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.DosFileAttributes;

/**
 * The DOS flags, which the JDK keeps as Samba does: in hexadecimal, in an extended attribute. They
 * have no effect.
 */
final class DosView extends BasicView implements DosFileAttributeView {
  private static final String KEY = "user.DOSATTRIB";
  private static final int LONGEST_VALUE = 24;
  private static final int READ_ONLY = 0x01;
  private static final int HIDDEN = 0x02;
  private static final int SYSTEM = 0x04;
  private static final int ARCHIVE = 0x20;

  private static final class DosStatus extends BasicStatus implements DosFileAttributes {
    private final int flags;

    DosStatus(UnixProcess process, Stat stat, int flags) {
      super(process, stat);
      this.flags = flags;
    }

    @Override
    public boolean isReadOnly() {
      return (flags & READ_ONLY) != 0;
    }

    @Override
    public boolean isHidden() {
      return (flags & HIDDEN) != 0;
    }

    @Override
    public boolean isArchive() {
      return (flags & ARCHIVE) != 0;
    }

    @Override
    public boolean isSystem() {
      return (flags & SYSTEM) != 0;
    }
  }

  DosView(InodiumPath path, boolean follow) {
    super(path, follow);
  }

  @Override
  public String name() {
    return "dos";
  }

  @Override
  public DosFileAttributes readAttributes() throws IOException {
    return withReadable(
        (process, fd) ->
            new DosStatus(process, Restart.get(() -> process.fstat(fd)), flags(process, fd)));
  }

  @Override
  public void setReadOnly(boolean value) throws IOException {
    set(READ_ONLY, value);
  }

  @Override
  public void setHidden(boolean value) throws IOException {
    set(HIDDEN, value);
  }

  @Override
  public void setSystem(boolean value) throws IOException {
    set(SYSTEM, value);
  }

  @Override
  public void setArchive(boolean value) throws IOException {
    set(ARCHIVE, value);
  }

  private void set(int flag, boolean value) throws IOException {
    withReadable(
        (process, fd) -> {
          int old = flags(process, fd);
          int flags = value ? old | flag : old & ~flag;
          if (flags != old) {
            process.fsetxattr(
                fd,
                Bytes.of(KEY),
                Bytes.of("0x" + Integer.toHexString(flags) + '\0'),
                XattrFlags.NONE);
          }
          return flags;
        });
  }

  private static int flags(UnixProcess process, int fd) throws IOException {
    Bytes value;
    try {
      value = process.fgetxattr(fd, Bytes.of(KEY));
    } catch (ErrnoException e) {
      if (e.errno() == ENODATA) {
        return 0;
      }
      throw e;
    }
    if (value.length() > LONGEST_VALUE) {
      throw ERANGE.because("the value is too long");
    }
    String text = value.text();
    try {
      if (text.startsWith("0x")) {
        return Integer.parseInt(text, 2, text.length() - (text.endsWith("\0") ? 1 : 0), 16);
      }
    } catch (NumberFormatException e) {
      throw invalid();
    }
    throw invalid();
  }

  private static IOException invalid() {
    return new IOException("Value of " + KEY + " attribute is invalid");
  }
}
