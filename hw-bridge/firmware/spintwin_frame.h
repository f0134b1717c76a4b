/* Frames on the wire: a zero, COBS(type, sequence, payload, CRC-16), a zero. See docs/protocol.md. */
#ifndef SPINTWIN_FRAME_H
#define SPINTWIN_FRAME_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SPINTWIN_MAX_PAYLOAD 64
#define SPINTWIN_MAX_BODY (SPINTWIN_MAX_PAYLOAD + 4)

/* Starts as all zeros. After a whole frame, `body` holds its type, sequence and payload. */
typedef struct {
  uint8_t body[SPINTWIN_MAX_BODY + 1];
  uint8_t filled;
} spintwin_decoder;

enum { SPINTWIN_PENDING = -1, SPINTWIN_DAMAGED = -2 };

/* Returns the payload's length when this byte ends a good frame, else one of the two above. */
int spintwin_decode(spintwin_decoder *decoder, uint8_t byte);

/* `body` holds type, sequence and payload, and has room for two more bytes. */
void spintwin_encode(uint8_t *body, uint8_t payload_length, void (*send)(uint8_t byte));

uint16_t spintwin_crc(const uint8_t *bytes, uint16_t length);

#ifdef __cplusplus
}
#endif

#endif
