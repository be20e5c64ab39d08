// check-micro QUERY PROOF RULES, for POSIX systems.
#include "check.h"
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_FILES = 1000, MOST_PAGES = 32768, ERROR = 2 };

static struct { const char *name; char *real_path; int descriptor; size_t bytes_read; } files[MOST_FILES];
static int file_count;

static _Noreturn void fail(const char *subject, const char *cause) {
  fprintf(stderr, "%s: %s\n", subject, cause);
  puts("error");
  exit(ERROR);
}

static int open_file(const char *name) {
  if (file_count == MOST_FILES) fail(name, "there are too many rule files");
  int descriptor = strcmp(name, "-") == 0 ? STDIN_FILENO : open(name, O_RDONLY);
  if (descriptor < 0) fail(name, strerror(errno));
  files[file_count].name = name;
  files[file_count].real_path = realpath(name, NULL);
  files[file_count].descriptor = descriptor;
  return file_count++;
}

long read_file(int file, uint8_t *buffer, size_t room) {
  long count = read(files[file].descriptor, buffer, room);
  if (count < 0) fail(files[file].name, strerror(errno));
  bool is_first = files[file].bytes_read == 0;
  files[file].bytes_read += count;
  if (!is_first || count < 3 || memcmp(buffer, "\xef\xbb\xbf", 3) != 0) return count;
  // A byte-order mark becomes blanks.
  memset(buffer, ' ', 3);
  return count;
}

/** A file is known by its real path, and its includes are relative to that. */
int include_file(int from, const char *path) {
  char folder[PATH_MAX], joined[2 * PATH_MAX];
  snprintf(folder, sizeof folder, "%s", files[from].real_path ? files[from].real_path : ".");
  snprintf(joined, sizeof joined, "%s/%s", *path == '/' ? "" : dirname(folder), path);
  char *real_path = realpath(joined, NULL);
  if (!real_path) fail(joined, strerror(errno));
  for (int file = RULES; file < file_count; file++)
    if (files[file].real_path && strcmp(files[file].real_path, real_path) == 0) return file;
  return open_file(real_path);
}

int main(int count, char **arguments) {
  if (count != 4) fail("usage", "check-micro QUERY PROOF RULES");
  for (int i = 1; i < count; i++) open_file(arguments[i]);
  // The system gives a page only once it is used.
  unsigned pages = MOST_PAGES;
  uint8_t *memory;
  while (!(memory = calloc(pages, PAGE_BYTES)) && pages > 0) pages /= 2;

  struct outcome outcome = check(memory, pages);
  if (outcome.exit_code != 0)
    fprintf(stderr, "%s:%u:%u: the check stopped here. Only plain files are read; check-proof tells more\n",
            files[outcome.file].name, outcome.line, outcome.column);
  return puts(outcome.word) < 0 || fflush(stdout) != 0 ? ERROR : outcome.exit_code;
}
