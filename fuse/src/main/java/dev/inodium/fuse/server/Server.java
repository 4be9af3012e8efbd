package dev.inodium.fuse.server;

import static dev.inodium.vfs.Errno.EACCES;
import static dev.inodium.vfs.Errno.ENODATA;
import static dev.inodium.vfs.Errno.ENOENT;
import static dev.inodium.vfs.Errno.ENOSYS;
import static dev.inodium.vfs.Errno.ENOTTY;
import static java.util.Objects.requireNonNull;

import dev.inodium.fuse.protocol.Device;
import dev.inodium.fuse.protocol.Opcode;
import dev.inodium.fuse.protocol.Replies;
import dev.inodium.fuse.protocol.Request;
import dev.inodium.kernel.tools.trace.CallSite;
import dev.inodium.vfs.Bytes;
import dev.inodium.vfs.DeviceNumber;
import dev.inodium.vfs.ErrnoException;
import dev.inodium.vfs.FileType;
import dev.inodium.vfs.Mode;
import dev.inodium.vfs.Stat;
import dev.inodium.vfs.Timespec;
import dev.inodium.vfs.UnixProcess;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Answers the requests of one mount, in a thread of its own. No request waits: locks, FIFOs and
 * sockets are the real kernel's business.
 *
 * <p>The mount is either one process's directory, or a frame: a root with the one name {@code
 * work}, behind which one process after another can be put without mounting again.
 */
public final class Server {
  /** The name in a frame. */
  public static final String WORK = "work";

  private static final long ROOT = 1;

  /** A JVM that is killed while it has pages of its own mount to write waits so many seconds. */
  private static final int PATIENCE_WITH_SELF = 60;

  private final Device device;
  private final boolean isFrame;
  private final int uid;
  private final int gid;
  private final AtomicLong lastId = new AtomicLong(ROOT);
  private final ServerThread thread = new ServerThread();
  private volatile @Nullable Attachment attached;
  private volatile boolean isStopped;

  /** The ids are those of the user who mounted, as the mount's user namespace has them. */
  private Server(Device device, boolean isFrame, int uid, int gid) {
    this.device = device;
    this.isFrame = isFrame;
    this.uid = uid;
    this.gid = gid;
  }

  public static Server ofFrame(Device device, int uid, int gid) {
    Server server = new Server(device, /* isFrame= */ true, uid, gid);
    server.thread.start();
    return server;
  }

  /** Shows the working directory of the process. */
  public static Server of(Device device, UnixProcess process, Caching caching, int uid, int gid)
      throws ErrnoException {
    Server server = new Server(device, /* isFrame= */ false, uid, gid);
    server.attached =
        new Attachment(
            new Export(process, caching, ROOT, server.lastId::incrementAndGet, uid, gid));
    server.thread.start();
    return server;
  }

  /** Puts the working directory of the process in the frame. */
  public Attachment attach(UnixProcess process, Caching caching) throws ErrnoException {
    Attachment next =
        new Attachment(
            new Export(
                process, caching, lastId.incrementAndGet(), lastId::incrementAndGet, uid, gid));
    attached = next;
    device.invalidate(ROOT, Bytes.of(WORK));
    return next;
  }

  public Attachment attachment() {
    return requireNonNull(attached);
  }

  /** Ends the mount at its next request, if unmounting has not done so by then. */
  public void stop() {
    isStopped = true;
  }

  /** Waits until the mount is gone. */
  public void join() throws InterruptedException {
    thread.join();
  }

  private final class ServerThread extends Thread implements CallSite.Deputy {
    private int caller;

    ServerThread() {
      super("inodium fuse");
      setDaemon(true);
    }

    @Override
    public String program() {
      return caller == 0
          ? "the kernel, writing pages back"
          : Observations.read(caller, "comm").orElse("a process that has ended");
    }

    @Override
    public void run() {
      try {
        for (Request request = device.next();
            request != null && !isStopped;
            request = device.next()) {
          caller = request.pid();
          answer(request);
        }
      } finally {
        device.close();
      }
    }
  }

  private void answer(Request request) {
    Attachment files = attached;
    ByteBuffer out = device.beginReply();
    try {
      switch (request.opcode()) {
        case FORGET, BATCH_FORGET, INTERRUPT -> {
          forget(request, files);
          return;
        }
        case INIT -> Replies.init(request, out, isFrame ? 0 : PATIENCE_WITH_SELF);
        case DESTROY -> {}
        case IOCTL -> throw ENOTTY.because("there are no ioctls");
        case OTHER -> throw ENOSYS.because("the real kernel does without");
        default -> {
          if (files == null
              || (isFrame && request.node() == ROOT && request.opcode() != Opcode.STATFS)) {
            answerForFrame(request, files, out);
          } else {
            files.serve(request, out);
          }
        }
      }
      device.reply(request);
    } catch (ErrnoException e) {
      device.refuse(request, e.errno());
    }
  }

  /** These requests take no reply. */
  private static void forget(Request request, @Nullable Attachment files) {
    if (files != null && request.opcode() == Opcode.FORGET) {
      files.forget(request.node(), request.int64());
    } else if (files != null && request.opcode() == Opcode.BATCH_FORGET) {
      for (long left = (int) request.int64(); left > 0; left--) {
        files.forget(request.int64(), request.int64());
      }
    }
  }

  private void answerForFrame(Request request, @Nullable Attachment files, ByteBuffer out)
      throws ErrnoException {
    switch (request.opcode()) {
      case GETATTR -> {
        Timespec epoch = new Timespec(0, 0);
        Replies.validity(out, Caching.FOR_EVER);
        Replies.attributes(
            out,
            new Stat(
                0,
                0,
                FileType.DIRECTORY,
                Mode.of(0111),
                3,
                uid,
                gid,
                DeviceNumber.NONE,
                0,
                4096,
                0,
                epoch,
                epoch,
                epoch,
                epoch),
            Integer.MAX_VALUE,
            uid,
            gid);
      }
      case LOOKUP -> {
        if (files == null || !request.name().text().equals(WORK)) {
          throw ENOENT.because("the frame has one name");
        }
        Replies.entry(out, files.export.top.id, Caching.FOR_EVER, 0);
        files.export.putAttributes(files.export.top, out);
      }
      case GETXATTR -> throw ENODATA.because("the frame has no attributes");
      default -> throw EACCES.because("the frame can only be passed through");
    }
  }
}
