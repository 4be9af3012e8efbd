package dev.inodium.grader.intake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.inodium.shell.text.Words;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;

/**
 * Unpacks zip and tar files, within one allowance for all that it unpacks. It makes only folders
 * and regular files, so no entry can lead another out of its folder.
 */
final class Archives {
  /** Those that are not read are named too, so that their students are told why. */
  static final String ENDING = "\\.(zip|tar|tgz|tbz2?|txz|tar\\.(gz|bz2|xz|zst)|7z|rar)";

  static final String NAME = "(?is).+" + ENDING;

  static final long MOST_BYTES = 256 << 20;
  static final int MOST_NESTING = 3;

  private static final int MOST_ENTRIES = 20_000;
  private static final int MOST_FOLDERS_ABOVE = 64;

  /** A class may have this many times what a submission may. */
  private static final int CLASS_FACTOR = 16;

  /** The archive is of no use. The message says why, and begins with its name. */
  static final class Refused extends Exception {
    private static final long serialVersionUID = 1;

    Refused(Path archive, String why) {
      super(Folders.nameOf(archive) + " " + why);
    }
  }

  private final long mostBytes;
  private final int mostEntries;
  private final List<String> leftOut = new ArrayList<>();
  private long bytes;
  private int entries;
  private boolean hasForeignNames;

  private Archives(int factor) {
    this.mostBytes = factor * MOST_BYTES;
    this.mostEntries = factor * MOST_ENTRIES;
  }

  static Archives ofSubmission() {
    return new Archives(1);
  }

  static Archives ofClass() {
    return new Archives(CLASS_FACTOR);
  }

  /** The entries that were passed over, each with the reason. */
  Optional<String> leftOut() {
    return Optional.of(Folders.listing(leftOut)).filter(names -> !names.isEmpty());
  }

  /** Goes by the contents, since students rename files. */
  void unpack(Path archive, Path folder) throws Refused, FileSystemException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(archive))) {
      Files.createDirectories(folder);
      in.mark(512);
      byte[] start = in.readNBytes(512);
      in.reset();
      if (new String(start, ISO_8859_1).startsWith("PK")) {
        unzip(archive, folder);
      } else if (GzipCompressorInputStream.matches(start, start.length)) {
        untar(archive, new GzipCompressorInputStream(in), folder);
      } else if (BZip2CompressorInputStream.matches(start, start.length)) {
        untar(archive, new BZip2CompressorInputStream(in, true), folder);
      } else if (TarArchiveInputStream.matches(start, start.length)) {
        untar(archive, in, folder);
      } else {
        throw new Refused(archive, "is not a zip, tar, tar.gz or tar.bz2 file");
      }
    } catch (FileSystemException ours) {
      throw ours;
    } catch (IOException | IllegalArgumentException e) {
      // The machine's fault must not cost a student the marks.
      if (isDiskFull(e)) {
        throw new FileSystemException(folder.toString(), null, e.getMessage());
      }
      throw new Refused(archive, "is damaged or cut short");
    }
  }

  private void unzip(Path archive, Path folder) throws IOException, Refused {
    try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntriesInPhysicalOrder())) {
        count(archive, entry.getSize());
        if (!zip.canReadEntryData(entry)) {
          throw new Refused(archive, "has a password, or is compressed in an unusual way");
        }
        if (entry.isUnixSymlink()) {
          leaveOut(nameOf(entry), "a link");
        } else if (!nameOf(entry).endsWith("/")) {
          try (CheckedInputStream in =
              new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            if (write(in, entry.getSize(), folder, nameOf(entry), entry.getUnixMode())
                && (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc())) {
              throw new IOException("wrong size or checksum");
            }
          }
        }
      }
    }
  }

  /** Windows writes backslashes, and names in the code page of DOS. */
  private static String nameOf(ZipArchiveEntry entry) {
    String name = entry.getName();
    if (entry.getNameSource() == ZipArchiveEntry.NameSource.NAME) {
      try {
        name = UTF_8.newDecoder().decode(ByteBuffer.wrap(entry.getRawName())).toString();
      } catch (CharacterCodingException e) {
        name = new String(entry.getRawName(), Charset.forName("IBM437"));
      }
    }
    return name.replace('\\', '/');
  }

  private void untar(Path archive, InputStream plain, Path folder) throws IOException, Refused {
    try (TarArchiveInputStream tar = new TarArchiveInputStream(plain, UTF_8.name())) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        count(archive, entry.getRealSize());
        if (entry.isSymbolicLink() || entry.isLink()) {
          leaveOut(entry.getName(), "a link");
        } else if (entry.isCharacterDevice() || entry.isBlockDevice() || entry.isFIFO()) {
          leaveOut(entry.getName(), "not a regular file");
        } else if (!entry.isDirectory()) {
          write(tar, entry.getRealSize(), folder, entry.getName(), entry.getMode());
        }
      }
    }
  }

  private void count(Path archive, long size) throws Refused {
    bytes += Math.min(Math.max(size, 0), mostBytes + 1);
    if (bytes > mostBytes) {
      throw new Refused(
          archive,
          String.format(Locale.ROOT, "unpacks to more than the limit of %,d MiB", mostBytes >> 20));
    }
    if (++entries > mostEntries) {
      throw new Refused(archive, "has more than the limit of " + Words.count(mostEntries, "file"));
    }
  }

  /** Whether an entry was left out since the locale lacks its letters. */
  boolean hasForeignNames() {
    return hasForeignNames;
  }

  /** Writes no more than the size that was counted. Says whether the entry had a place. */
  private boolean write(InputStream in, long size, Path folder, String name, int mode)
      throws IOException {
    Path file;
    try {
      file = folder.resolve(name).normalize();
    } catch (InvalidPathException e) {
      hasForeignNames |= name.chars().anyMatch(character -> character > 0x7f);
      return leaveOut(name, "a name that this machine or its locale cannot spell");
    }
    if (!file.startsWith(folder) || file.equals(folder)) {
      return leaveOut(name, "outside the archive's folder");
    }
    if (file.getNameCount() - folder.getNameCount() > MOST_FOLDERS_ABOVE) {
      return leaveOut(name, "too deep");
    }
    try {
      Files.createDirectories(file.resolveSibling(""));
      Files.write(file, new byte[0]);
    } catch (FileSystemException e) {
      if (isDiskFull(e)) {
        throw e;
      }
      return leaveOut(name, "a name that is taken or too long");
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      IOUtils.copyLarge(in, out, 0, Math.max(size, 0));
    }
    if ((mode & 0100) != 0) {
      file.toFile().setExecutable(true);
    }
    return true;
  }

  private static boolean isDiskFull(Exception e) {
    return String.valueOf(e.getMessage()).matches(".*(No space left on device|quota exceeded)");
  }

  private boolean leaveOut(String name, String why) {
    leftOut.add(Words.abridged(name) + " (" + why + ")");
    return false;
  }
}
