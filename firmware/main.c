// A device that checks a proof before it trusts what came with it. Its rules are in flash, so that no sender can choose
// them. Here the query and the proof come from a debugger's or an emulator's files. On a real device, `read_file` takes
// them from where they arrive, a piece at a time.
#include "check.h"
#include <semihost.h>
#include <stdio.h>
#include <string.h>

/** all.rw comes first. The Makefile writes the table. */
static const struct { const char *name, *text; } rule_files[] = {
#include "rule-files.h"
};
enum { RULE_FILES = sizeof rule_files / sizeof *rule_files, ERROR = 2 };

static uint8_t memory[PAGES * PAGE_BYTES];
static size_t bytes_read[RULE_FILES];
static int descriptors[2];

long read_file(int file, uint8_t *buffer, size_t room) {
  if (file < RULES) return room - sys_semihost_read(descriptors[file], buffer, room);
  const char *rest = rule_files[file - RULES].text + bytes_read[file - RULES];
  size_t count = strnlen(rest, room);
  memcpy(buffer, rest, count);
  bytes_read[file - RULES] += count;
  return count;
}

int include_file(int from, const char *path) {
  for (int i = 0; i < RULE_FILES; i++)
    if (strcmp(rule_files[i].name, path) == 0) return RULES + i;
  return -1;
}

/** The last two arguments are the query and the proof. */
int main(int count, char **arguments) {
  for (int file = QUERY; file <= PROOF; file++) {
    descriptors[file] = count < 3 ? -1 : sys_semihost_open(arguments[count - 2 + file], SH_OPEN_R_B);
    if (descriptors[file] < 0) return puts("error: name a query and a proof that can be read"), ERROR;
  }
  struct outcome outcome = check(memory, PAGES);
  printf("%s\nmemory: %u KB\n", outcome.word, outcome.pages * (PAGE_BYTES / 1024));
  return outcome.exit_code;
}
