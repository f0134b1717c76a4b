// What Teensyduino's start-up leaves for a sketch to declare itself.
#include <stdint.h>

#ifdef __IMXRT1062__
// In MB. EXTMEM always has room here.
__attribute__((weak)) uint32_t external_psram_size = 8;
#endif
