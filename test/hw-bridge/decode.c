/* Decodes standard input with the firmware's decoder. Prints "damaged", or each frame encoded again, in hex. */
#include <stdio.h>
#include <string.h>

#include "spintwin_frame.h"

static void print_byte(uint8_t byte) { printf("%02x", byte); }

int main(void) {
  spintwin_decoder decoder = {{0}, 0};
  for (int byte; (byte = getchar()) != EOF;) {
    int length = spintwin_decode(&decoder, (uint8_t)byte);
    if (length == SPINTWIN_PENDING) continue;
    if (length == SPINTWIN_DAMAGED) {
      printf("damaged");
    } else {
      uint8_t body[SPINTWIN_MAX_BODY];
      memcpy(body, decoder.body, (size_t)length + 2);
      spintwin_encode(body, (uint8_t)length, print_byte);
    }
    putchar('\n');
  }
  return 0;
}
