// Stops a board that cannot run the library with one message, in place of pages of errors.
#pragma once

#if defined(__SIZEOF_INT__) && __SIZEOF_INT__ < 4
#error "peddpc needs a 32-bit board with 32 kB of RAM. An 8-bit Uno, Nano or Mega cannot run it."
#elif __cplusplus < 201703L
#error "peddpc needs C++17. Update the board's core, or replace its -std flag with -std=gnu++17."
#else
#define PEDDPC_BOARD_WILL_DO
#endif
