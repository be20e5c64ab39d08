#include "check.h"
#include "micro.h"
#include <setjmp.h>

enum { VALID, INVALID, ERROR, INCOMPLETE, LIMIT };
enum { STEPS = 50000000, NESTING = 5000000, DIGITS = 10000, SIZE = 1000, LONGEST_PATH = 1023 };

static w2c_micro module;
static jmp_buf on_trap;
static uint8_t *given_memory;
static unsigned given_pages;
static bool is_unreadable;

void wasm_rt_trap(int cause) { longjmp(on_trap, 1 + cause); }

uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages) {
  if (pages > given_pages - memory->pages) return -1;
  memory->pages += pages;
  memory->size = memory->pages * PAGE_BYTES;
  return memory->pages - pages;
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint64_t pages, uint64_t most, bool is64, uint32_t page_bytes) {
  *memory = (wasm_rt_memory_t){.data = given_memory};
  if (wasm_rt_grow_memory(memory, pages) != 0) wasm_rt_trap(WASM_RT_TRAP_OOB);
}

static uint8_t *bytes_at(uint64_t address, uint64_t length) {
  if (address + length > module.w2c_memory.size) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return given_memory + address;
}

u32 w2c_input_read(struct w2c_input *input, u32 file, u32 address, u32 room) {
  long count = read_file(file, bytes_at(address, room), room);
  is_unreadable = count < 0;
  return count;
}

u32 w2c_input_include(struct w2c_input *input, u32 from, u32 address, u32 length) {
  static char path[LONGEST_PATH + 1];
  const uint8_t *text = bytes_at(address, length), *end = text + length;
  if (length > LONGEST_PATH) return -1;
  for (length = 0; text < end; text += *text == '"' ? 2 : 1) path[length++] = *text;
  path[length] = 0;
  return include_file(from, path);
}

struct outcome check(uint8_t *memory, unsigned pages) {
  static const char *const words[] = {"valid", "invalid", "error", "incomplete", "limit"};
  given_memory = memory;
  given_pages = pages;
  if (setjmp(on_trap) == 0) {
    wasm2c_micro_instantiate(&module, NULL);
    w2c_micro_begin(&module, pages, STEPS, NESTING, DIGITS, SIZE);
    w2c_micro_finish(&module);
  }
  int verdict = is_unreadable ? ERROR : *w2c_micro_verdict(&module);
  return (struct outcome){
      .exit_code = verdict,
      .word = words[verdict],
      .file = *w2c_micro_file(&module),
      .line = *w2c_micro_line(&module),
      .column = w2c_micro_column(&module),
      .pages = module.w2c_memory.pages,
  };
}
