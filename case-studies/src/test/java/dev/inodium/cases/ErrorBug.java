package dev.inodium.cases;

import java.nio.file.Path;
import java.util.function.Supplier;

/** A bug that one failed call brings out. */
enum ErrorBug {
  ZIP_DROPS_AN_ENTRY(Case.AddToZip::new, "read", "read,pread64", "a.zip", "the old entry is gone"),
  FILE_LIST_IS_SHORT(
      Case.CopyListed::new, "getdents", "getdents64", "from", "the copy lacks a file"),
  COMMONS_IO_COPIES_PART(
      Case.CopyDirectory::new, "getdents", "getdents64", "from", "the copy lacks a file"),
  OKHTTP_MIXES_VALUES(Case.EditCache::new, "lstat", "%%stat", "key.0.tmp", "a mix of old and new"),
  H2_COMMITS_INTO_THE_VOID(
      () -> new Study(Library.H2),
      "access",
      "access,faccessat,faccessat2",
      "db.mv.db",
      "3 records were committed, and 1 are left"),
  H2_FORGETS_OLD_ROWS(
      () -> new Study(Library.H2),
      "read",
      "pread64",
      "db.mv.db",
      "the records are damaged: [1, 2]"),
  MAPDB_STARTS_AFRESH(
      () -> new Study(Library.MAPDB),
      "stat",
      "?stat,newfstatat",
      "db",
      "ArrayIndexOutOfBoundsException"),
  ZOOKEEPER_SEES_NO_LOG(
      () -> new Study(Library.ZOOKEEPER),
      "getdents",
      "getdents64",
      "",
      "the records are damaged: [1, 2]");

  @SuppressWarnings("ImmutableEnumChecker")
  final Supplier<Case> subject;

  final String call;
  final String callsForStrace;
  final String file;
  final String symptom;

  ErrorBug(
      Supplier<Case> subject, String call, String callsForStrace, String file, String symptom) {
    this.subject = subject;
    this.call = call;
    this.callsForStrace = callsForStrace;
    this.file = file;
    this.symptom = symptom;
  }

  /** Acts on a directory of the real disk, in a JVM without the agent. */
  public static void main(String[] bugAndDirectory) throws Exception {
    valueOf(bugAndDirectory[0]).subject.get().act(Path.of(bugAndDirectory[1]));
    System.exit(0);
  }
}
