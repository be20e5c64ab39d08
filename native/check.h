// Runs the micro checker from C, on any system or none. The program supplies the memory and the two functions below.
#pragma once
#include <stddef.h>
#include <stdint.h>

enum { QUERY, PROOF, RULES }; // Included files have the numbers after these.
enum { PAGE_BYTES = 65536 };

/** Fills the start of `buffer` with the file's next bytes, and returns their count: 0 at the end, -1 on a failure. */
long read_file(int file, uint8_t *buffer, size_t room);

/** The number of the file that `from` includes, or -1. A file that is included again must keep its number. */
int include_file(int from, const char *path);

struct outcome {
  int exit_code;
  const char *word;
  unsigned file, line, column; // Where it stopped.
  unsigned pages;              // How much of the memory it took.
};

/** `memory` must be all zeros. */
struct outcome check(uint8_t *memory, unsigned pages);
