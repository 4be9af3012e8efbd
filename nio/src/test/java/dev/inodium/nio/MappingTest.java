package dev.inodium.nio;

import static dev.inodium.vfs.OpenFlags.O_RDONLY;
import static java.nio.channels.FileChannel.MapMode.READ_ONLY;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.inodium.vfs.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

class MappingTest extends OnFreshFiles {
  @Test
  void aMappingOutlivesItsChannelAndItsName() throws IOException {
    MappedByteBuffer mapped;
    try (FileChannel channel = open()) {
      mapped = channel.map(READ_WRITE, 0, 3);
    }
    Files.move(file, path("moved"));
    mapped.put(bytes("abc"));
    assertThat(Files.copy(path("moved"), path("copy"))).hasContent("abc");
  }

  @Test
  void storesAndWritesOfOtherProcessesMeet() throws IOException {
    ByteBuffer mapped = open().map(READ_WRITE, 0, 4).put(bytes("abcd"));
    FileChannel other = openInOtherProcess();
    other.write(bytes("X"), 1);
    assertThat(mapped.flip()).isEqualTo(bytes("aXcd"));
    other.map(READ_WRITE, 2, 2).put(bytes("YZ"));
    assertThat(mapped).isEqualTo(bytes("aXYZ"));
  }

  @Test
  void partlyOverlappingMappingsMeetAtTheNextCall() throws IOException {
    FileChannel channel = open();
    MappedByteBuffer low = channel.map(READ_WRITE, 0, 2);
    MappedByteBuffer high = channel.map(READ_WRITE, 1, 2);
    low.put(bytes("ab"));
    channel.force(false);
    assertThat(high).isEqualTo(bytes("b\0"));
  }

  @Test
  void aSliceOfAReadOnlyMappingFollowsAppendsAndTruncation() throws IOException {
    ByteBuffer slice =
        FileChannel.open(Files.writeString(file, "abcd")).map(READ_ONLY, 0, 4).slice(1, 3);
    System.gc();
    Files.writeString(file, "12");
    Files.writeString(file, "3", APPEND);
    assertThat(slice).isEqualTo(bytes("23\0"));
  }

  @Test
  void aStoreBeyondTheEndDoesNotExtendTheFile() throws IOException {
    MappedByteBuffer mapped = open().map(READ_WRITE, 0, 4);
    open().truncate(2);
    mapped.put(bytes("abcd"));
    assertThat(file).hasContent("ab");
  }

  @Test
  void closingTheFileSystemWritesTheLastStores() throws IOException {
    MappedByteBuffer mapped;
    FileSystem second = Inodium.asUser(fs, 1000, 1000);
    try (FileChannel channel = FileChannel.open(second.getPath("file"), CREATE, READ, WRITE)) {
      mapped = channel.map(READ_WRITE, 0, 2);
    }
    mapped.put(bytes("ab"));
    second.close();
    assertThat(process.read(process.open("file", O_RDONLY), 9)).isEqualTo(Bytes.of("ab"));
  }

  @Test
  @EnabledForJreRange(minVersion = 22)
  void aSegmentIsMappedToo() throws Exception {
    Class<?> arena = Class.forName("java.lang.foreign.Arena");
    Object segment =
        FileChannel.class
            .getMethod("map", FileChannel.MapMode.class, long.class, long.class, arena)
            .invoke(open(), READ_WRITE, 0, 2, arena.getMethod("ofAuto").invoke(null));
    ((ByteBuffer)
            Class.forName("java.lang.foreign.MemorySegment")
                .getMethod("asByteBuffer")
                .invoke(segment))
        .put(bytes("ab"));
    assertThat(file).hasContent("ab");
  }

  @Test
  void overlappingMappingsKeepEachOthersStores() throws IOException {
    Files.writeString(file, "hello");
    FileChannel channel = open();
    MappedByteBuffer shorter = channel.map(READ_WRITE, 0, 4);
    MappedByteBuffer longer = channel.map(READ_WRITE, 0, 5);
    shorter.put(0, (byte) 'A').put(2, (byte) 'C');
    longer.put(1, (byte) 'B');
    assertThat(file).hasContent("ABClo");
    assertThat(shorter).isEqualTo(bytes("ABCl"));
    assertThat(longer).isEqualTo(bytes("ABClo"));
  }

  @Test
  void aSharedMappingOutlivesTheProcessThatMadeItFirst() throws IOException {
    FileSystem first = Inodium.asUser(fs, 1000, 1000);
    FileChannel.open(first.getPath("file"), CREATE, READ, WRITE).map(READ_WRITE, 0, 3);
    MappedByteBuffer mine = open().map(READ_WRITE, 0, 3);
    first.close();
    mine.put(bytes("abc"));
    assertThat(file).hasContent("abc");
  }

  @Test
  void theStoresOfAKilledProcessStay() throws IOException {
    Files.writeString(file, "old");
    FileSystem killed = Inodium.asUser(fs, 1000, 1000);
    MappedByteBuffer mapped =
        FileChannel.open(killed.getPath("file"), READ, WRITE).map(READ_WRITE, 0, 3);
    mapped.put(bytes("new"));
    Inodium.processOf(killed).exit();
    mapped.put(0, (byte) '?');
    assertThat(file).hasContent("new");
    killed.close();
  }
}
