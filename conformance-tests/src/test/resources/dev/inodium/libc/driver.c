/*
 * Makes glibc calls for GlibcTest. A case is lines of words, ended by "end"; each line gets one
 * line in answer. A word is a number, or x and the hex digits of a string (w for a wide one).
 *
 * Each case runs in a child whose root is a new tmpfs, in a mount namespace of the driver's own.
 * The driver talks by read and write, so that stdio holds nothing but the stream under test.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <linux/capability.h>
#include <locale.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wchar.h>

enum { BIG = 1 << 20, WORDS = 16, FIELDS = 8, FIELD = 1024, UNTOUCHED = 0xaa };
enum { UNTOUCHED_NUMBER = 77 };

static char input[4 * BIG], answer[BIG], data[BIG];
static size_t answered;
static char *word[WORDS];
static size_t length[WORDS];
static int words, visits, stop_at, stop_with;
static FILE *stream;
static fpos_t mark;

static void must(int ok, const char *what) {
  if (!ok) {
    perror(what);
    _exit(1);
  }
}

static void say(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  answered += vsnprintf(answer + answered, BIG - answered, format, arguments);
  va_end(arguments);
  must(answered < BIG, "the answer is too long");
}

static void say_hex(const char *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) say("%02x", (unsigned char)bytes[i]);
}

static void say_sum(const char *bytes, size_t count) {
  int sum = 1;
  for (size_t i = 0; i < count; i++) sum = (int)(31u * sum + (signed char)bytes[i]);
  say("%zu#%d", count, sum);
}

static void say_result(long result) {
  if (result < 0 && errno) say("%s", strerrorname_np(errno));
  else say("%ld", result);
}

static void say_data(const char *bytes, long count) {
  if (count <= 0) say_result(-1);
  else say_sum(bytes, count);
}

static int is(const char *name) { return strcmp(word[0], name) == 0; }
static long number(int i) { return strtol(word[i], NULL, 10); }

static int visit(const char *path, const struct stat *status, int type, struct FTW *at) {
  say("(%s %d %o", path, type, type == FTW_NS ? 0 : status->st_mode);
  if (at) say(" %d %d %s", at->base, at->level, getcwd(data, BIG));
  say(")");
  return visits++ == stop_at ? stop_with : 0;
}

static int visit_plainly(const char *path, const struct stat *status, int type) {
  return visit(path, status, type, NULL);
}

static int count_visit(const char *path, const struct stat *status, int type, struct FTW *at) {
  return visits++, 0;
}

/* On x86-64 and AArch64, doubles travel apart from other arguments, so one call fits any format. */
static int format_to(FILE *to) {
  static wchar_t wide[WORDS][FIELD];
  long i[WORDS] = {0};
  double d[WORDS] = {0};
  int ints = 0, doubles = 0;
  for (int w = 2; w < words; w++) {
    if (word[w][-1] == 'x') i[ints++] = (long)word[w];
    else if (word[w][-1] == 'w') mbstowcs(wide[w], word[w], FIELD), i[ints++] = (long)wide[w];
    else if (word[w][0] != 'd') i[ints++] = number(w);
    else memcpy(&d[doubles++], &(long){strtol(word[w] + 1, NULL, 10)}, sizeof(double));
  }
#define ALL i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], d[0], d[1], d[2]
  return to ? fprintf(to, word[1], ALL) : snprintf(data, BIG, word[1], ALL);
}

/* The last word has a letter for the C type of each argument; see FormatCases.type. */
static void scan(const char *text) {
  static _Alignas(16) char f[FIELDS][FIELD];
  const char *types = word[words - 1];
  memset(f, UNTOUCHED, sizeof f);
  for (int i = 0; types[i]; i++)
    if (strchr("bBhHiIl", types[i])) *(long *)f[i] = UNTOUCHED_NUMBER;
#define EACH f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
  int count = text ? sscanf(text, word[1], EACH) : fscanf(stream, word[1], EACH);
  /* C leaves open what a conversion that failed so has stored. */
  if (errno == EILSEQ) return say("%d EILSEQ", count);
  if (count == EOF && errno && errno != ERANGE) return say_result(-1);
  say("%d", count);
  for (int i = 0; types[i]; i++) {
    size_t used = FIELD;
    while (used && (unsigned char)f[i][used - 1] == UNTOUCHED) used--;
#define NUMBER(letter, type) if (types[i] == letter) say(" %ld", (long)*(type *)f[i]); else
    NUMBER('b', signed char) NUMBER('B', unsigned char) NUMBER('h', short)
    NUMBER('H', unsigned short) NUMBER('i', int) NUMBER('I', unsigned) NUMBER('l', long)
    say(" "), say_hex(f[i], used);
  }
}

/* The stream is one end of a new pipe that does not block, and holds the text. */
static FILE *open_pipe(const char *mode, const char *text, long count) {
  int ends[2];
  must(pipe2(ends, O_NONBLOCK) == 0 && write(ends[1], text, count) == count, "a pipe");
  return fdopen(ends[*mode == 'w'], mode);
}

static void use_stream(void) {
  /* C says that these orient the stream. glibc forgets to if a seek has filled the buffer. */
  if (is("fgetc") || is("ungetc") || is("fgets") || is("getline")) fwide(stream, -1);
  if (is("fputc")) say_result(fputc(number(1), stream));
  else if (is("fputs")) say_result(fputs(word[1], stream) < 0 ? -1 : 0);
  else if (is("fwrite")) {
    long items = fwrite(word[1], number(2), length[1] / number(2), stream);
    say("%ld", items);
    if ((ferror(stream) || items < (long)(length[1] / number(2))) && errno) say(" %s", strerrorname_np(errno));
  } else if (is("fbreak")) say_result(dup2(open("/f", O_WRONLY), fileno(stream)) < 0 ? -1 : 0);
  else if (is("fprintf")) say_result(format_to(stream));
  else if (is("fgetc")) say_result(fgetc(stream));
  else if (is("ungetc")) {
    int c = fgetc(stream);
    say_result(c == EOF ? c : ungetc(number(1) < 0 ? c : number(1), stream));
  } else if (is("fgets")) {
    memset(data, UNTOUCHED, number(1));
    char *end = fgets(data, number(1), stream) ? memrchr(data, 0, number(1)) : data;
    say_data(data, end - data);
  } else if (is("getline")) {
    char *line = NULL;
    long count = getline(&line, &(size_t){0}, stream);
    say_data(line, count);
  } else if (is("fread")) say_data(data, fread(data, 1, number(1), stream));
  else if (is("fscanf")) scan(NULL);
  else if (is("fseek")) say_result(fseek(stream, number(1), number(2)));
  else if (is("ftell")) say_result(ftell(stream));
  else if (is("fgetpos")) say_result(fgetpos(stream, &mark));
  else if (is("fsetpos")) say_result(fsetpos(stream, &mark));
  else if (is("rewind")) rewind(stream), say_result(errno ? -1 : 0);
  else if (is("clearerr")) clearerr(stream), say("0");
  else if (is("fwide")) say("%d", fwide(stream, 0));
  else if (is("fflush")) say_result(fflush(stream));
  else if (is("fflushall")) say_result(fflush(NULL));
  else if (is("setvbuf"))
    say_result(setvbuf(stream, number(2) ? malloc(number(2)) : NULL, number(1), number(2)));
  else if (is("freopen")) say_result((stream = freopen(word[1], word[2], stream)) ? 0 : -1);
  else if (is("freopennull")) say_result((stream = freopen(NULL, word[1], stream)) ? 0 : -1);
  else if (is("fclose")) say_result(fclose(stream)), stream = NULL;
  else if (is("fork")) {
    if (fork() == 0) number(1) ? exit(0) : _exit(0);
    wait(NULL), say("0");
  } else must(0, word[0]);
}

static void list(void) {
  DIR *directory = opendir(word[1]);
  if (!directory) return say_result(-1);
  long place = telldir(directory);
  for (const char *action = word[2]; *action; action++) {
    if (*action == 't') place = telldir(directory);
    else if (*action == 's') seekdir(directory, place);
    else if (*action == 'w') rewinddir(directory), place = telldir(directory);
    else {
      struct dirent *entry = readdir(directory);
      say("(%s %d)", entry ? entry->d_name : "", entry ? entry->d_type : 0);
    }
  }
  closedir(directory);
}

static void perform(void) {
  errno = 0;
  if (is("mount")) say_result(mkdir(word[1], 0755) ?: mount("", word[1], "tmpfs", 0, "mode=755"));
  else if (is("drop")) {
    /* Without capabilities, the owner of every file is an ordinary user. */
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    say_result(syscall(SYS_capset, &header, (struct __user_cap_data_struct[2]){0}));
  } else if (is("mkdir")) say_result(mkdir(word[1], 0755));
  else if (is("symlink")) say_result(symlink(word[1], word[2]));
  else if (is("chmod")) say_result(chmod(word[1], number(2)));
  else if (is("chdir")) say_result(chdir(word[1]));
  else if (is("remove")) say_result(remove(word[1]));
  else if (is("create")) {
    int fd = creat(word[1], 0644);
    say_result(fd < 0 ? -1 : write(fd, word[2], length[2]));
    close(fd);
  } else if (is("realpath")) realpath(word[1], data) ? say("%s", data) : say_result(-1);
  else if (is("dirname")) say("%s", dirname(word[1]));
  else if (is("basename")) say("%s", basename(word[1]));
  else if (is("strerror")) say("%s", strerror(number(1)));
  else if (is("list")) list();
  else if (is("limit")) say_result(setrlimit(RLIMIT_FSIZE, &(struct rlimit){number(1), number(1)}));
  else if (is("nest")) {
    for (int i = 0; i < number(1); i++) must(!mkdir("a", 0755) && !chdir("a"), "nesting");
    say_result(chdir("/"));
  } else if (is("count")) {
    visits = 0;
    say_result(nftw(word[1], count_visit, number(2), number(3)));
    say(" %d", visits);
  } else if (is("nftw") || is("ftw")) {
    visits = 0, stop_at = number(3), stop_with = number(4);
    say_result(is("ftw") ? ftw(word[1], visit_plainly, number(2))
                         : nftw(word[1], visit, number(2), number(5)));
  } else if (is("sprintf")) say_hex(data, format_to(NULL));
  else if (is("sscanf")) scan(word[2]);
  else {
    if (is("fopen")) say_result((stream = fopen(word[1], word[2])) ? 0 : -1);
    else if (is("fdopen")) say_result((stream = fdopen(open(word[1], number(3)), word[2])) ? 0 : -1);
    else if (is("fpipe")) say_result((stream = open_pipe(word[1], word[2], length[2])) ? 0 : -1);
    else if (stream) use_stream();
    if (stream)
      say(" eof=%d error=%d offset=%ld cloexec=%d", !!feof(stream), !!ferror(stream),
          (long)lseek(fileno(stream), 0, SEEK_CUR), fcntl(fileno(stream), F_GETFD));
    int fd = open("/f", O_RDONLY);
    if (fd >= 0) say(" file="), say_sum(data, read(fd, data, BIG)), close(fd);
  }
}

static void split(char *line) {
  words = 0;
  for (char *next; (next = strsep(&line, " ")); words++) {
    word[words] = next;
    if (!words || (*next != 'x' && *next != 'w')) continue;
    char *text = word[words] = next + 1;
    length[words] = strlen(text) / 2;
    for (size_t i = 0; i < length[words]; i++)
      text[i] = strtol((char[]){text[2 * i], text[2 * i + 1], 0}, NULL, 16);
    text[length[words]] = 0;
  }
}

static void write_file(const char *path, const char *format, int id) {
  int fd = open(path, O_WRONLY);
  must(fd >= 0 && dprintf(fd, format, id) > 0 && close(fd) == 0, path);
}

static void isolate(void) {
  int uid = geteuid(), gid = getegid();
  must(unshare(CLONE_NEWNS | (uid ? CLONE_NEWUSER : 0)) == 0, "unshare");
  if (uid) {
    write_file("/proc/self/setgroups", "deny", 0);
    write_file("/proc/self/uid_map", "0 %d 1", uid);
    write_file("/proc/self/gid_map", "0 %d 1", gid);
  }
  must(mount("", "/", "", MS_REC | MS_PRIVATE, NULL) == 0, "making mounts private");
}

static int read_case(void) {
  size_t size = 0;
  while (size < 4 || memcmp(input + size - 4, "end\n", 4) != 0) {
    long count = read(0, input + size, sizeof input - size);
    if (count <= 0) return 0;
    size += count;
  }
  input[size - 4] = 0;
  return 1;
}

/* For freopen(NULL), glibc needs this one directory of /proc. */
static void show_descriptors(void) {
  must(!mkdir("proc", 0755) && !mkdir("proc/self", 0755) && !mkdir("proc/self/fd", 0755), "mkdir");
  must(mount("/proc/self/fd", "proc/self/fd", "", MS_BIND, NULL) == 0, "binding /proc/self/fd");
}

int main(int argc, char **argv) {
  must(argc == 2, "usage: driver SCRATCH");
  must(setlocale(LC_CTYPE, "C.UTF-8") != NULL, "the locale C.UTF-8");
  isolate();
  umask(022);
  signal(SIGXFSZ, SIG_IGN);
  while (read_case()) {
    must(mount("", argv[1], "tmpfs", MS_NODEV, "mode=755,size=16m") == 0, "mount");
    if (fork() == 0) {
      must(chdir(argv[1]) == 0, "chdir");
      if (strstr(input, "\nfreopennull ")) show_descriptors();
      must(chroot(".") == 0, "chroot");
      alarm(60);
      for (char *rest = input; *rest;) {
        split(strsep(&rest, "\n"));
        answered = 0;
        perform();
        say("\n");
        must(write(1, answer, answered) == (long)answered, "write");
      }
      _exit(0);
    }
    wait(NULL);
    must(umount2(argv[1], MNT_DETACH) == 0 && write(1, "end\n", 4) == 4, "ending a case");
  }
}
